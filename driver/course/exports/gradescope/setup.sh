#!/usr/bin/env bash
# Gradescope runs this once, as root, to build the autograder's image. Add any other language that students may use.
set -euo pipefail
cd "$(dirname "$0")"

install() {
    apt-get update
    DEBIAN_FRONTEND=noninteractive apt-get install --yes "$@"
}

chmod +x dana-driver
./dana-driver --version
command -v python3 >/dev/null || install python3

if [ -f assignment/starter/Cargo.toml ]; then
    export PATH="$PATH:$HOME/.cargo/bin"
    command -v cc >/dev/null || install build-essential
    if ! command -v cargo >/dev/null; then
        command -v curl >/dev/null || install curl ca-certificates
        curl --proto '=https' --fail --silent --show-error https://sh.rustup.rs | sh -s -- -y --profile minimal
    fi
    # Fetch the starter's crates now, and not for every submission.
    cargo fetch --manifest-path assignment/starter/Cargo.toml
fi
