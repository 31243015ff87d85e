#!/bin/bash
# Stands in for the package, disk, service and AWS commands, under each of their names.
# Every call is noted in $ROOT/calls, and answers come from the files in $ROOT/answers.
set -euo pipefail
call="$(basename "$0") $*"
echo "$call" >>"$ROOT/calls"
answer() { cat "$ROOT/answers/$1"; }

if [[ $call == "$(answer failing)"* ]]; then
  exit 1
fi
case $call in
  "aws ssm get-parameter"*) echo s3://assets/scripts.zip ;;
  "aws s3 cp"*) python3 -m zipfile --create "$4" "$(answer scripts)"/* ;;
  "aws secretsmanager get-secret-value"*) answer secret ;;
  "aws ec2 describe-volumes"*Attachments*) answer holder ;;
  "aws ec2 describe-volumes"*SnapshotId*) answer snapshot ;;
  "aws ec2 describe-volumes"*Tags*) answer formatted ;;
  "aws ec2 attach-volume"*) touch "$ROOT/dev/disk/by-id/nvme-Amazon_Elastic_Block_Store_${4/-/}" ;;
  "aws autoscaling describe"*) echo routers ;;
  "gpg "*) answer key ;;
  "blkid "*) exit "$(answer blkid)" ;;
  "mountpoint "*) exit 1 ;;
  "systemctl enable --now rowgate-router.service")
    # The test is the service manager. It says when it has started the unit.
    until [[ -e $ROOT/answers/started ]]; do /bin/sleep 0.1; done
    ;;
esac
