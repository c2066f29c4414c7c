// Which of my own nodes do the texts, tables, records and papers refer to?
MATCH (place)-[link:REFERS_TO]->(entity:Entity) WHERE link.sameas_kb IS NOT NULL AND entity.sameas_label IS NOT NULL
WITH entity, count(*) AS links, collect(DISTINCT coalesce(place.text, place.name))[..5] AS written
ORDER BY links DESC LIMIT 50
MATCH (yours:$(entity.sameas_label)) WHERE yours[entity.sameas_key] = entity.sameas_value AND yours.sameas_label IS NULL
RETURN yours, entity.name AS name, links, written
