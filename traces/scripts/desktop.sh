# shellcheck shell=bash
# A private desktop in which a script drives one program and records it.
# shellcheck source=traces/scripts/recording.sh
source "$(dirname "${BASH_SOURCE[0]}")/recording.sh"

record_options+=(--no-children)
screenshots=0

# open_desktop PACKAGE...: installs the packages and enters an empty folder on a new display.
open_desktop() {
  open_home xvfb xdotool openbox dbus-daemon dbus-session-bus-common imagemagick procps \
    fonts-dejavu-core adwaita-icon-theme librsvg2-common "$@"
  local bus=unix:path=$home/bus
  environment+=(XDG_RUNTIME_DIR="$home" DBUS_SESSION_BUS_ADDRESS="$bus" GSETTINGS_BACKEND=memory
    GIO_USE_VFS=local GDK_GL=disable NO_AT_BRIDGE=1 SDL_AUDIODRIVER=dummy)
  mkdir -p "$home/.config/gtk-3.0"
  # Blinking and animation would tie the trace to the speed of the machine.
  printf '%s\n' '[Settings]' gtk-cursor-blink=false gtk-enable-animations=false \
    >"$home/.config/gtk-3.0/settings.ini"

  start Xvfb -displayfd 3 -screen 0 1024x768x24 -nolisten tcp -noreset 3>"$home/display"
  x_server=$!
  wait_for "the display" test -s "$home/display"
  DISPLAY=:$(<"$home/display")
  export DISPLAY
  environment+=(DISPLAY="$DISPLAY")
  start dbus-daemon --session --nofork --address="$bus"
  start openbox --startup "touch $home/managed"
  window_manager=$!
  wait_for "the session bus" test -S "$home/bus"
  wait_for "the window manager" test -e "$home/managed"
}

has_title() { [[ $(xdotool getactivewindow getwindowname 2>/dev/null) =~ $1 ]]; }

# Waits until the active window's title matches a regular expression.
expect_title() { wait_for "the title '$1'" has_title "$1"; }

# Thread states, unlike processor time, also show a program that waits for a busy processor.
is_idle() {
  for _ in 1 2 3 4; do
    sleep 0.06
    [[ $(ps -L -o state= -p "$program,$x_server,$window_manager") != *[RD]* ]] || return 1
  done
}

settle() { wait_for "the program to be idle" is_idle; }

# launch TITLE COMMAND...: returns once the program shows a window with that title.
launch() {
  local title=$1
  shift
  start_recording "$@"
  expect_title "$title"
  program=$launched
  [[ -n ${REHEARSE:-} ]] || program=$(pgrep --parent "$launched" --oldest)
}

# Each of these acts, and waits until the program has dealt with it.
act() {
  xdotool "$@"
  settle
}
press() { for key in "$@"; do act key "$key"; done; }
write() { act type --delay 60 "$1"; }

screenshot() { import -window root "$results/$workload-$((++screenshots)).png"; }

quit_with() {
  xdotool key "$1"
  finish_recording
}
