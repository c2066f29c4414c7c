// Delete the stand-ins for gone entities of $kb (null: of any) that no link ends at any more.
MATCH (missing:MissingEntity)
WHERE missing.sameas_id STARTS WITH coalesce($kb + ' ', '') AND NOT EXISTS { (missing)--() }
DELETE missing
