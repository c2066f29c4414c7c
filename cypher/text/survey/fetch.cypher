// The survey of $kb, if it is $of this [generation, form].
MATCH (kb:KnowledgeBase {sameas_id: $kb, sameas_survey_of: $of})
RETURN kb.sameas_survey AS survey
