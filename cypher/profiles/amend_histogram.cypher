// Add $more to the histogram of collection $name, if it has one.
MATCH (c:Collection {sameas_id: $name}) WHERE c.sameas_histogram IS NOT NULL
SET c.sameas_histogram = [step IN range(0, size($more) - 1) | c.sameas_histogram[step] + $more[step]]
