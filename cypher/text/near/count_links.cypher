// Algorithm 1, lines 1 to 6: give each entity in $projection its number of links, in and out.
CALL gds.degree.write($projection, {writeProperty: 'sameas_links'}) YIELD nodePropertiesWritten
RETURN nodePropertiesWritten
