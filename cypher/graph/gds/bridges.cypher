// The edges that alone connect their ends. Takes $projection and $settings.
CALL gds.bridges.stream($projection, $settings) YIELD from, to
RETURN collect(from) AS from, collect(to) AS to
