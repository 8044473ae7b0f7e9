#!/usr/bin/env bash
# Installs the last commit outside the checkout, from `npm pack` and from a git URL, and proves S-BGP with each.
# Both ways build the package, which needs the npm registry; so this is not among the tests.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

git clone --quiet "$checkout" "$work/clone"
(cd "$work/clone" && npm ci --ignore-scripts --no-audit --no-fund && npm pack --silent --pack-destination "$work")
rm -rf "$work/clone"

for source in "$work"/vcgen-*.tgz "git+file://$checkout#$(git -C "$checkout" rev-parse HEAD)"; do
  cd "$(mktemp -d -p "$work")"
  echo '{ "private": true }' >package.json
  npm install --no-audit --no-fund "$source"
  npx --no vcgen node_modules/vcgen/programs/sbgp.sl -o sbgp.v
  grep --quiet '^Theorem' sbgp.v
  coqc sbgp.v
  npx --no vcgen check node_modules/vcgen/programs/sbgp.sl | tail -n 1
  studies=node_modules/vcgen/programs/bgp/studies
  npx --no vcgen experiment $studies/internet.sl --facts $studies/prefix-hijack.facts --topology as-like:100 -o plot.svg
  grep --quiet '<svg' plot.svg
  echo "works when installed from $source"
done

cat >matcher.mts <<'TS'
import { parseProtocol } from "vcgen";
import "vcgen/vitest";
import { expect } from "vitest";
expect(parseProtocol("").network()).toHoldInvariants({ exercised: ["a"] });
// @ts-expect-error
expect(1).toHoldInvariants({ exercised: 1 });
TS
for major in 4 5; do
  npm install --no-audit --no-fund "vitest@$major" typescript @types/node
  npx --no -- tsc --noEmit --strict --module nodenext --types node matcher.mts
  echo "the matcher's types compile under vitest $major"
done
