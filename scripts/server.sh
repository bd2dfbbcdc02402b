# start_server runs build/bin/harq-server on free loopback ports until the script exits, and sets
# SERVER_ADDRESS and SERVER_BANNER.
start_server() {
  coproc SERVER { exec build/bin/harq-server --listen 127.0.0.1:0 --metrics-listen 127.0.0.1:0; }
  trap 'kill "$SERVER_PID"; wait' EXIT
  read -r SERVER_BANNER <&"${SERVER[0]}"
  [[ $SERVER_BANNER =~ gRPC\ on\ ([^,]+) ]]
  SERVER_ADDRESS=${BASH_REMATCH[1]}
}
