// Where does my data refer to this thing? A picture. Put in your own knowledge base and name.
MATCH path = (:Entity {kb: 'demo', name: 'Paris'})<-[:REFERS_TO]-()<-[:HAS_MENTION|HAS_CELL|BELONGS_TO|HAS_CONCEPT]-()
RETURN path LIMIT 100
