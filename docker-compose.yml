# Set NEO4J_PASSWORD (8 characters or more) in the environment or in .env, then:
#   docker compose run --rm sameas demo
services:
  neo4j:
    image: neo4j:5.26-community
    environment:
      NEO4J_AUTH: neo4j/${NEO4J_PASSWORD:?Set NEO4J_PASSWORD to 8 characters or more}
      NEO4J_PLUGINS: '["graph-data-science"]'
      NEO4J_dbms_security_procedures_unrestricted: gds.*
      NEO4J_dbms_usage__report_enabled: "false"
      NEO4J_server_memory_heap_max__size: ${SAMEAS_HEAP:-2g}
      NEO4J_server_memory_pagecache_size: ${SAMEAS_PAGE_CACHE:-2g}
    ports:
      - 127.0.0.1:7474:7474
      - 127.0.0.1:7687:7687
    volumes:
      - neo4j-data:/data
    healthcheck:
      test: [CMD, wget, --quiet, --spider, "http://localhost:7474"]
      interval: 5s
      retries: 60

  sameas: &app
    build: .
    command: [db, status]
    environment:
      NEO4J_URI: bolt://neo4j:7687
      NEO4J_PASSWORD: ${NEO4J_PASSWORD:?Set NEO4J_PASSWORD to 8 characters or more}
    volumes:
      - ${SAMEAS_DATA:-.}:/data
      - cache:/home/sameas/.cache
    depends_on:
      neo4j:
        condition: service_healthy

  # docker compose --profile jobs up -d
  scheduler:
    <<: *app
    profiles: [jobs]
    command: [jobs, schedule, jobs.toml]
    restart: unless-stopped

volumes:
  neo4j-data:
  cache:
