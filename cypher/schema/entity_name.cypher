// Bloom's phrases find an entity by its name. With `kb`, it leaves out a user's own :Entity nodes. No parameters.
CREATE INDEX sameas_entity_name IF NOT EXISTS FOR (node:Entity) ON (node.name, node.kb)
