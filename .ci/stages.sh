# shellcheck shell=bash
# Runs the stages of .ci/run, and prints how long each took when the run ends.

logs=$(mktemp -d)
background=

# Adds a line to the summary. It takes a number of seconds and a name.
record() {
  printf '%3d:%02d  %s\n' $(($1 / 60)) $(($1 % 60)) "$2" >>"$logs/summary"
}

# Runs a command under a heading, and ends the run if it fails.
stage() {
  local started=$SECONDS status=0 name=$*
  printf '\n=== %s\n' "$name"
  "$@" || status=$?
  ((status == 0)) || name+=' (FAILED)'
  record $((SECONDS - started)) "$name"
  ((status == 0)) || exit "$status"
}

# Starts a stage beside those that follow, and keeps its output for `wait_for_background`. One can run at a time.
start_in_background() {
  # Job control gives it a process group, so that it can be stopped with all its children.
  set -m
  stage "$@" </dev/null >"$logs/background" 2>&1 &
  background=$!
  set +m
}

wait_for_background() {
  local status=0
  wait "$background" || status=$?
  background=
  cat "$logs/background"
  ((status == 0)) || exit "$status"
}

finish() {
  if [ -n "$background" ]; then kill -- "-$background" 2>/dev/null || true; fi
  record "$SECONDS" 'in all'
  printf '\nMinutes and seconds of each stage:\n'
  cat "$logs/summary"
  rm -r "$logs"
}

trap finish EXIT
