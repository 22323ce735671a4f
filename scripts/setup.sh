#!/usr/bin/env bash
# Installs what the tests need on Debian or Ubuntu, then the project's own packages.
set -euo pipefail
cd "$(dirname "$0")/.."

PACKAGES=(chromium libreoffice-calc postgresql poppler-utils fonts-liberation time openssl)

if ! command -v apt-get >/dev/null; then
  echo "Install these yourself, or the suites that need them are skipped: ${PACKAGES[*]}" >&2
elif ! dpkg -s "${PACKAGES[@]}" >/dev/null 2>&1; then
  as_root=$([ "$(id -u)" = 0 ] || echo sudo)
  $as_root apt-get update -qq
  $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${PACKAGES[@]}"
fi

node scripts/install.js
