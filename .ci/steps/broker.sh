# samples/QueueWorker on a real RabbitMQ. The broker is this step's own: its files are in the scratch folder, and it listens on loopback.

rabbitmq=/usr/lib/rabbitmq/bin/rabbitmq-server

broker() {
  [ -x "$rabbitmq" ] && command -v ss > /dev/null || (install_broker)
  dotnet build tests/Unfazed.Samples.Tests
  start_broker
  UNFAZED_TEST_BROKER=amqp://127.0.0.1:$amqp_port \
    run_tests --project tests/Unfazed.Samples.Tests --no-build --filter-class '*.BrokerTests' --fail-skips on
  check_broker_sockets
}

# Debian starts a service when it is installed, on every interface, unless policy-rc.d forbids it.
install_broker() {
  local policy=/usr/sbin/policy-rc.d verdict=0
  if [ ! -e $policy ]; then
    trap "rm -f $policy" EXIT
    printf '#!/bin/sh\nexit 101\n' > $policy
    chmod +x $policy
  fi
  $policy rabbitmq-server start || verdict=$?
  [ $verdict -eq 101 ] || { echo "$policy would let rabbitmq-server start. Install it and iproute2 yourself."; return 1; }

  local new_units=()
  [ -x "$rabbitmq" ] || new_units+=(rabbitmq-server.service)
  command -v epmd > /dev/null || new_units+=(epmd.service epmd.socket)
  apt-get update
  DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends rabbitmq-server iproute2

  # They would otherwise start at the next boot.
  if [ ${#new_units[@]} -gt 0 ] && command -v systemctl > /dev/null; then
    systemctl disable "${new_units[@]}"
  fi
}

# free_port FROM: prints the first port from there on that nothing uses.
free_port() {
  local port=$1
  while [ -n "$(ss -Hatn "sport = :$port")" ]; do port=$((port + 1)); done
  echo "$port"
}

# await_port PORT PID: waits until the port is open, for as long as the process lives.
await_port() {
  for _ in $(seq 600); do
    [ -z "$(ss -Hltn "sport = :$1")" ] || return 0
    kill -0 "$2" 2> /dev/null || break
    sleep 0.2
  done
  cat "$scratch/broker/out.log"
  echo "Nothing listens on port $1."
  return 1
}

# Sets amqp_port, and stops the broker when the calling shell ends.
start_broker() {
  local home=$scratch/broker
  amqp_port=$(free_port 15700)
  epmd_port=$(free_port $((amqp_port + 1)))
  distribution_port=$(free_port $((epmd_port + 1)))
  broker_pids=()
  trap stop_broker EXIT
  mkdir "$home"
  echo "listeners.tcp.1 = 127.0.0.1:$amqp_port" > "$home/rabbitmq.conf"
  echo "[]." > "$home/plugins"

  # Left to itself, Erlang starts a port mapper that outlives it.
  epmd -address 127.0.0.1 -port "$epmd_port" >> "$home/out.log" 2>&1 &
  broker_pids+=($!)
  await_port "$epmd_port" $!

  # Given -sname, RabbitMQ skips its own start of distribution, which tries the port on every interface.
  local erlang="-sname unfazed@localhost -start_epmd false -kernel inet_dist_use_interface {127,0,0,1}"
  erlang+=" -kernel inet_dist_listen_min $distribution_port -kernel inet_dist_listen_max $distribution_port"

  # RUNNING_UNDER_SYSTEMD makes the script replace itself with the broker, so that $! is the broker's id.
  HOME=$home ERL_EPMD_PORT=$epmd_port ERL_CRASH_DUMP=$home/crash.dump RUNNING_UNDER_SYSTEMD=true \
    RABBITMQ_NODENAME=unfazed@localhost RABBITMQ_DIST_PORT=$distribution_port RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS=$erlang \
    RABBITMQ_CONF_ENV_FILE=$home/none RABBITMQ_CONFIG_FILE=$home/rabbitmq.conf RABBITMQ_ADVANCED_CONFIG_FILE=$home/none.config \
    RABBITMQ_ENABLED_PLUGINS_FILE=$home/plugins RABBITMQ_MNESIA_BASE=$home/data RABBITMQ_LOG_BASE=$home RABBITMQ_LOGS=- \
    "$rabbitmq" >> "$home/out.log" 2>&1 &
  broker_pids=($! "${broker_pids[@]}")
  await_port "$amqp_port" $!
  check_broker_sockets
}

# The two processes listen on their three ports, on loopback, and nowhere else.
check_broker_sockets() {
  local sockets
  sockets=$(ss -Hltunp | grep -E "pid=($(IFS='|'; echo "${broker_pids[*]}"))," | awk '{ print $5 }' | sort)
  echo "The broker listens on:" $sockets
  # epmd always adds the IPv6 loopback, where there is one.
  diff <(printf '127.0.0.1:%s\n' "$amqp_port" "$epmd_port" "$distribution_port") <(grep -vxF "[::1]:$epmd_port" <<< "$sockets")
}

stop_broker() {
  for pid in "${broker_pids[@]}"; do
    kill "$pid" 2> /dev/null || true
    timeout 30 tail --pid="$pid" -s 0.1 -f /dev/null || kill -KILL "$pid"
    wait "$pid" || true
  done
}
