// Take the profiles out of the identities with these $ids.
UNWIND $ids AS id
MATCH (:Identity {sameas_id: id})<-[belongs:BELONGS_TO]-()
DELETE belongs
