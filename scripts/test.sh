#!/usr/bin/env bash
# Installs what the tests need on Debian, then runs them all. Arguments go to vitest.
set -euo pipefail
cd "$(dirname "$0")/.."
PATH=$PATH:/usr/sbin:/sbin

missing=()
need() { command -v "$1" >/dev/null || missing+=("$2"); }
command -v rocq >/dev/null || command -v coqc >/dev/null || missing+=(coq libcoq-stdlib)
need ip iproute2
need iptables iptables
need ovs-ofctl openvswitch-switch
need bird bird2
need chromium chromium
need nvim neovim
need python3 python3
need sysctl procps
need git git

if ((${#missing[@]})); then
  echo "Installing Debian packages: ${missing[*]}"
  as_root=()
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
fi

[ -d node_modules ] || npm ci --ignore-scripts
npm test -- "$@"
