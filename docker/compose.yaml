# Neo4j and the mdsmine-db command. See docs/reference/servers.md.
name: mdsmine

services:
  # The official image rejects a password with a slash in it, and prints that password to its log. This refuses first.
  check-password:
    image: neo4j:2026.08.1-community
    network_mode: none
    environment:
      CHOSEN: ${NEO4J_PASSWORD:?Set NEO4J_PASSWORD to a password of 8 or more characters}
    entrypoint:
      - bash
      - -c
      - |
        if [[ $$CHOSEN == */* || $${#CHOSEN} -lt 8 ]]; then
          echo "NEO4J_PASSWORD must have 8 or more characters, and no slash. Choose another." >&2
          exit 1
        fi

  neo4j:
    image: neo4j:2026.08.1-community
    restart: unless-stopped
    depends_on:
      check-password:
        condition: service_completed_successfully
    # The image turns every NEO4J_* variable into a setting, so the client's must not reach it.
    environment:
      NEO4J_AUTH: neo4j/${NEO4J_PASSWORD:?Set NEO4J_PASSWORD to a password of 8 or more characters}
      NEO4J_dbms_usage__report_enabled: "false"
      NEO4J_client_allow__telemetry: "false"
      NEO4J_server_bolt_telemetry_enabled: "false"
      NEO4J_dbms_fleet__manager_enabled: "false"
      NEO4J_server_fleet__discovery_enabled: "false"
      NEO4J_dbms_security_allow__csv__import__from__file__urls: "false"
      NEO4J_server_memory_heap_max__size: 2g
      NEO4J_server_memory_pagecache_size: 1g
    ports:
      - 127.0.0.1:7474:7474
      - 127.0.0.1:7687:7687
    volumes:
      - neo4j-data:/data
    healthcheck:
      # HTTP comes up after Bolt, and answers without a password.
      test: [CMD, bash, -c, "exec 3<>/dev/tcp/127.0.0.1/7474"]
      interval: 5s
      timeout: 5s
      retries: 30
      start_period: 30s

  mdsmine:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    profiles: [command]
    depends_on:
      neo4j:
        condition: service_healthy
    environment:
      NEO4J_URI: bolt://neo4j:7687
      NEO4J_USERNAME: neo4j
      NEO4J_PASSWORD: ${NEO4J_PASSWORD:?Set NEO4J_PASSWORD to a password of 8 or more characters}
    volumes:
      - ${PWD}:/work
      - mdsmine-cache:/cache

volumes:
  neo4j-data:
  mdsmine-cache:
