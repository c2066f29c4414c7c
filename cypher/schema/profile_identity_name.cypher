// Bloom's phrases find an identity by its name. No parameters.
CREATE INDEX sameas_profile_identity_name IF NOT EXISTS FOR (node:Identity) ON (node.name, node.sameas_id)
