// Everything about $name
// $name is an Entity's name.
MATCH path = (entity:Entity {name: $name})<-[link:REFERS_TO]-()<-[:HAS_MENTION|HAS_CELL|BELONGS_TO|HAS_CONCEPT]-()
USING INDEX entity:Entity(name, kb)
WHERE entity.kb IS NOT NULL AND link.sameas_kb IS NOT NULL
RETURN path LIMIT 300
