// Which of the folded names $keys name an entity.
UNWIND $keys AS key
MATCH (:{{Name}} {key: key})
RETURN collect(key) AS keys
