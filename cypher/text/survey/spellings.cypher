// All that stands between spaces in a generation's names, as they are spelt. No parameters.
MATCH (:{{Name}})-[named:NAMES]->()
UNWIND split(named.text, ' ') AS word
RETURN collect(DISTINCT word) AS words
