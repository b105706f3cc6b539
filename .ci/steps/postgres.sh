# samples/Backfill on a real PostgreSQL. The server is this step's own: its files are in the scratch folder, and it listens on loopback.

postgres() {
  [ -n "$(postgres_programs)" ] && command -v ss > /dev/null || (install_postgres)
  dotnet build tests/Unfazed.Samples.Tests
  start_postgres
  UNFAZED_TEST_POSTGRES="Host=127.0.0.1;Port=$postgres_port;Username=unfazed;Password=$(< "$postgres_home/password")" \
    UNFAZED_TEST_PG_CTL=$postgres_home/pg_ctl \
    run_tests --project tests/Unfazed.Samples.Tests --no-build --filter-class '*.Postgres*' --fail-skips on
  check_postgres_sockets
}

# Prints the folder of the newest server's programs, or nothing.
postgres_programs() { { compgen -G '/usr/lib/postgresql/*/bin/initdb' || true; } | sort -V | tail -n 1 | xargs -r dirname; }

# Debian makes a server of its own and starts it, unless policy-rc.d forbids it.
install_postgres() {
  local policy=/usr/sbin/policy-rc.d verdict=0 was_installed
  if [ ! -e $policy ]; then
    trap "rm -f $policy" EXIT
    printf '#!/bin/sh\nexit 101\n' > $policy
    chmod +x $policy
  fi
  $policy postgresql start || verdict=$?
  [ $verdict -eq 101 ] || { echo "$policy would let postgresql start. Install it and iproute2 yourself."; return 1; }

  was_installed=$(postgres_programs)
  apt-get update
  DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends postgresql iproute2

  # It would otherwise start at the next boot.
  if [ -z "$was_installed" ] && command -v systemctl > /dev/null; then
    systemctl disable postgresql.service
  fi
}

# Sets postgres_home and postgres_port, and stops the server when the calling shell ends.
start_postgres() {
  local programs as_owner=()
  programs=$(postgres_programs)
  postgres_home=$scratch/postgres
  postgres_port=$(free_port 15800)
  mkdir -m 700 "$postgres_home"
  od -An -N16 -tx1 /dev/urandom | tr -d ' ' > "$postgres_home/password"

  # PostgreSQL refuses to run as root.
  if [ $EUID -eq 0 ]; then
    as_owner=(setpriv --reuid postgres --regid postgres --clear-groups)
    chown -R postgres: "$postgres_home"
    chmod o+x "$scratch"
  fi

  (cd /; "${as_owner[@]}" "$programs/initdb" -D "$postgres_home/data" -U unfazed --pwfile "$postgres_home/password" \
    --auth scram-sha-256 --encoding UTF8 --locale C --no-sync --no-instructions > /dev/null)

  # The tests hold locks in a prepared transaction, since that outlives a restart.
  printf '%s\n' "listen_addresses = '127.0.0.1'" "port = $postgres_port" "unix_socket_directories = ''" "max_prepared_transactions = 1" \
    >> "$postgres_home/data/postgresql.conf"

  # The tests stop and start the server through this.
  printf '#!/usr/bin/env bash\ncd /\nexec %s "$@"\n' \
    "$(printf '%q ' "${as_owner[@]}" "$programs/pg_ctl" -D "$postgres_home/data" -l "$postgres_home/out.log" --silent)" \
    > "$postgres_home/pg_ctl"
  chmod +x "$postgres_home/pg_ctl"

  trap '"$postgres_home/pg_ctl" stop -m immediate || true' EXIT
  "$postgres_home/pg_ctl" start || { cat "$postgres_home/out.log"; return 1; }
  check_postgres_sockets
}

# The server listens on its one port, on loopback, and nowhere else.
check_postgres_sockets() {
  local sockets
  sockets=$(ss -Hltn "sport = :$postgres_port" | awk '{ print $4 }')
  echo "PostgreSQL listens on:" $sockets
  [ "$sockets" = "127.0.0.1:$postgres_port" ]
}

# The run command prints the output that the backfill guide shows.
backfill_sample() {
  dotnet run --project samples/Backfill | tee "$scratch/backfill.log"
  expect "99890 migrated, 110 rejected" "$scratch/backfill.log"
  sed -n '/^Filling in /,/ migrated, /p' docs/guides/backfill.md | diff - "$scratch/backfill.log"
}
