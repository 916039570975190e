#!/usr/bin/env bash
# Starts or stops Redis and some silos on this machine, all on loopback.
#   deploy/local-cluster.sh start [SILOS] [--traces] [OPTION...]
#   deploy/local-cluster.sh stop
# IES_REDIS_PORT (6379), IES_CLUSTER_DIR (runs/cluster: data, logs, process ids) and IES_SILO (a built ies-silo) change the defaults.
# --traces also starts the Aspire dashboard at IES_VIEWER_PORT (18888), receiving OTLP on the port after it.
# Any other option, such as --allow-code, goes to the silos.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
state=${IES_CLUSTER_DIR:-$root/runs/cluster}
port=${IES_REDIS_PORT:-6379}

fail() { echo "error: $2" >&2; exit "$1"; }

# A process id can be reused, so the start time is kept with it.
started() { ps -o lstart= -p "$1" 2>/dev/null || true; }
alive() { local pid since; read -r pid since <"$1"; [ -n "$since" ] && [ "$(started "$pid" | xargs)" = "$since" ] && [[ $(ps -o stat= -p "$pid") != Z* ]]; }

launch() {
  local name=$1 ready=$2
  shift 2
  nohup "$@" >"$state/$name.log" 2>&1 </dev/null &
  echo "$! $(started $! | xargs)" >"$state/$name.pid"
  until grep -q "$ready" "$state/$name.log"; do
    alive "$state/$name.pid" || { cat "$state/$name.log" >&2; stop; fail 1 "$name did not start."; }
    sleep 0.1
  done
}

stop() {
  for file in "$state"/silo-*.pid "$state"/redis.pid "$state"/viewer.pid; do
    [ -f "$file" ] || continue
    if alive "$file"; then kill "$(cut -d' ' -f1 "$file")"; fi
    while alive "$file"; do sleep 0.1; done
    rm "$file"
  done
}

start_viewer() {
  local project=$root/deploy/trace-viewer.proj page=${IES_VIEWER_PORT:-18888}
  dotnet restore "$project" -v quiet >&2
  property() { dotnet msbuild "$project" "-getProperty:$1"; }
  local tools
  tools=$(dotnet nuget locals global-packages --list | sed 's/^[^:]*: //')/aspire.dashboard.sdk.$(property NETCoreSdkPortableRuntimeIdentifier)/$(property ViewerVersion)/tools
  otlp=http://127.0.0.1:$((page + 1))
  pushd "$tools" >/dev/null
  launch viewer "Now listening" env "ASPNETCORE_URLS=http://127.0.0.1:$page" "ASPIRE_DASHBOARD_OTLP_ENDPOINT_URL=$otlp" \
    ASPIRE_DASHBOARD_UNSECURED_ALLOW_ANONYMOUS=true ASPIRE_ALLOW_UNSECURED_TRANSPORT=true ASPIRE_DASHBOARD_TELEMETRY_OPTOUT=true ./Aspire.Dashboard
  popd >/dev/null
  export OTEL_EXPORTER_OTLP_ENDPOINT=$otlp
  echo "Traces are at http://127.0.0.1:$page. For the client's too: export OTEL_EXPORTER_OTLP_ENDPOINT=$otlp" >&2
}

start() {
  local silos=2 traces='' options=() word
  if [[ ${1:---} != --* ]]; then silos=$1; shift; fi
  for word in "$@"; do
    if [ "$word" = --traces ]; then traces=yes; else options+=("$word"); fi
  done
  [[ $silos =~ ^[1-9][0-9]*$ ]] || fail 2 "The number of silos must be 1 or more."
  command -v redis-server >/dev/null || fail 1 "redis-server is not installed."
  mkdir -p "$state"
  state=$(cd "$state" && pwd)
  if [ -f "$state/redis.pid" ] && alive "$state/redis.pid"; then fail 2 "A cluster is running from $state. Stop it first."; fi
  if [ -z "${IES_SILO:-}" ]; then dotnet build "$root/silo" -c Release -v quiet >&2; fi
  if [ -n "$traces" ]; then start_viewer; fi
  launch redis "Ready to accept" redis-server --bind 127.0.0.1 --port "$port" --dir "$state" --appendonly yes --save ""
  for i in $(seq "$silos"); do
    launch "silo-$i" Serving "${IES_SILO:-$root/silo/bin/Release/net10.0/ies-silo}" --cluster "redis://127.0.0.1:$port" ${options[@]+"${options[@]}"}
  done
  echo "--cluster redis://127.0.0.1:$port"
}

case ${1:-} in
  start) shift; start "$@" ;;
  stop) stop ;;
  *) fail 2 "Usage: $0 start [SILOS] [--traces] [OPTION...] | stop" ;;
esac
