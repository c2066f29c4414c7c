// Cache $answers ({key, answer}) that $model gave in $task, on behalf of $owner.
UNWIND $answers AS row
MERGE (answer:LLMAnswer {sameas_id: row.key})
SET answer.answer = row.answer, answer.sameas_owner = $owner, answer.model = $model, answer.task = $task
