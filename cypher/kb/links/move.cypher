// Tie decisions about $kb to other places. Each of $moves is the old scope and place, and the new ones.
UNWIND $moves AS move
MATCH (decision:LinkDecision {sameas_scope: move[0], kb: $kb, place: move[1]})
CALL (move) { MATCH (older:LinkDecision {sameas_scope: move[2], kb: $kb, place: move[3]}) DELETE older }
SET decision.sameas_scope = move[2], decision.place = move[3]
