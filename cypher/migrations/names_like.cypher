// A generation's names whose spelling matches $pattern, each with the key that it is stored under.
MATCH (name:{{Name}})-[named:NAMES]->()
WHERE named.text =~ $pattern
RETURN elementId(named) AS edge, named.text AS text, name.key AS key
