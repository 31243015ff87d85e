#!/bin/bash
# Editing this file replaces every member, which the stack refuses. Put changes into the scripts that it fetches.
set -euo pipefail
cat >"${ROOT:-}/etc/rowgate.env" <<'SETTINGS'
@SETTINGS@
SETTINGS
set -a
# shellcheck source=/dev/null
source "${ROOT:-}/etc/rowgate.env"
set +a
export AWS_RETRY_MODE=standard AWS_MAX_ATTEMPTS=10
mkdir -p "${ROOT:-}/opt/rowgate"
cd "${ROOT:-}/opt/rowgate"
aws s3 cp "$(aws ssm get-parameter --name "$SCRIPTS" --query Parameter.Value --output text)" scripts.zip
python3 -m zipfile --extract scripts.zip .
exec bash "$PWD/$SCRIPT"
