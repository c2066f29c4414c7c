// Keep the $survey of $kb, which is $of this [generation, form], unless a reload has come between.
MATCH (kb:KnowledgeBase {sameas_id: $kb, generation: $of[0]})
SET kb.sameas_survey = $survey, kb.sameas_survey_of = $of
