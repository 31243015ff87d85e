#!/bin/bash
# Each minute on a member: grows the file system if its volume has grown, and reports how full it is.
set -euo pipefail

xfs_growfs "$1" >/dev/null
used=$(df --output=pcent "$1" | tr -dc 0-9)
aws cloudwatch put-metric-data --namespace Rowgate --metric-name DiskUsed --unit Percent --value "$used" \
  --dimensions "Deployment=$STACK_NAME,Member=$REPORT_HOST"
