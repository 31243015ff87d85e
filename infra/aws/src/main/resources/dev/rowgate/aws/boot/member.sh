#!/bin/bash
# A member's first boot: installs MySQL, takes the member's volume, and starts the server on it.
# The server joins no group. That is the cluster function's work, once it has compared transactions.
set -euo pipefail
HERE=$(dirname "$0")
# shellcheck source=common.sh
source "$HERE/common.sh"
trap 'signal $?' EXIT

MOUNT=$ROOT/var/lib/rowgate
DATA=$MOUNT/data
DEVICE=$ROOT/dev/disk/by-id/nvme-Amazon_Elastic_Block_Store_${VOLUME_ID/-/}
FORMATTED_TAG=rowgate:formatted

volume() { aws ec2 describe-volumes --volume-ids "$VOLUME_ID" --query "Volumes[0].$1" --output text; }

# CloudFormation starts a replacement while the old instance still runs. That one is shut down cleanly, never forced.
take_volume() {
  local holder
  holder=$(volume 'Attachments[0].InstanceId')
  if [[ $holder != "$INSTANCE_ID" ]]; then
    if [[ $holder != None ]]; then
      say "stopping $holder, which this instance replaces"
      aws ec2 stop-instances --instance-ids "$holder"
      retry 2 aws ec2 wait instance-stopped --instance-ids "$holder"
      aws ec2 detach-volume --volume-id "$VOLUME_ID" --instance-id "$holder"
    fi
    aws ec2 wait volume-available --volume-ids "$VOLUME_ID"
    retry 12 aws ec2 attach-volume --volume-id "$VOLUME_ID" --instance-id "$INSTANCE_ID" --device /dev/sdf
  fi
  retry 24 test -e "$DEVICE"
}

# A damaged file system can look blank, so EC2 must also say that the volume never held one.
format_if_blank() {
  local found=0 snapshot formatted
  blkid --probe "$DEVICE" || found=$?
  case $found in
    0) say "keeping the data on $VOLUME_ID" ;;
    2)
      snapshot=$(volume SnapshotId)
      formatted=$(volume "Tags[?Key=='$FORMATTED_TAG'].Value")
      [[ ${snapshot#None}${formatted#None} == "" ]] || die "$VOLUME_ID has held data, and has no readable file system"
      mkfs.xfs "$DEVICE"
      ;;
    *) die "cannot tell what $VOLUME_ID holds" ;;
  esac
  aws ec2 create-tags --resources "$VOLUME_ID" --tags "Key=$FORMATTED_TAG,Value=true"
}

mount_volume() {
  mkdir -p "$MOUNT"
  grep -qF "$DEVICE" "$ROOT/etc/fstab" || echo "$DEVICE $MOUNT xfs noatime,nofail 0 0" >>"$ROOT/etc/fstab"
  mountpoint -q "$MOUNT" || mount "$MOUNT"
  # The user mysql may have had another number on the last instance.
  chown -R mysql:mysql "$MOUNT"
}

configure() {
  sed -e "s/@SERVER_ID@/$SERVER_ID/" -e "s/@REPORT_HOST@/$REPORT_HOST/" "$HERE/member.cnf" >"$ROOT/etc/my.cnf"
  cat >>"$ROOT/etc/my.cnf" <<CNF

datadir = $DATA
loose_mysqlx = OFF
secure_file_priv = NULL
# Until a deployment persists its own number.
max_connections = 1000
innodb_dedicated_server = ON
loose_group_replication_message_cache_size = 256M
CNF
  mkdir -p "$ROOT/etc/systemd/system/mysqld.service.d"
  # Without its volume, Oracle's unit would make an empty server on the root disk.
  cat >"$ROOT/etc/systemd/system/mysqld.service.d/rowgate.conf" <<UNIT
[Unit]
RequiresMountsFor=$MOUNT
[Service]
ExecStartPre=
LimitNOFILE=65536
UNIT
}

# offline SQL OPTION...: runs mysqld once, out of everyone's reach. Nothing is logged, or it would be an errant transaction.
offline() {
  local scratch status=0
  scratch=$(mktemp -d -p "$ROOT/run")
  cat >"$scratch/init.sql" <<SQL
SET sql_log_bin = 0;
CREATE USER IF NOT EXISTS '$DB_USER'@'%' IDENTIFIED BY '$DB_PASSWORD';
GRANT ALL ON *.* TO '$DB_USER'@'%' WITH GRANT OPTION;
ALTER USER 'root'@'localhost' ACCOUNT LOCK;
$1
SQL
  shift
  chown -R mysql:mysql "$scratch"
  mysqld --defaults-file="$ROOT/etc/my.cnf" --user=mysql --skip-networking --init-file="$scratch/init.sql" "$@" || status=$?
  rm -r "$scratch"
  return "$status"
}

# In a folder of its own, so that an interrupted run leaves no half-made data directory.
initialise() {
  say "making a new data directory"
  read_account
  rm -rf "$DATA.new"
  offline "" --initialize-insecure --datadir="$DATA.new"
  echo "$VOLUME_ID" >"$MOUNT/volume-id"
  sync
  mv "$DATA.new" "$DATA"
}

# A snapshot holds a member of some other cluster. Its data stay, while its identity and its cluster go.
adopt() {
  say "adopting data that were restored from a snapshot"
  read_account
  rm -f "$DATA/auto.cnf" "$DATA/mysqld-auto.cnf"
  offline "ALTER USER '$DB_USER'@'%' IDENTIFIED BY '$DB_PASSWORD';
ALTER USER '$DB_USER'@'%' DISCARD OLD PASSWORD;
DROP DATABASE IF EXISTS mysql_innodb_cluster_metadata;
RESET REPLICA ALL;
SHUTDOWN;" --socket=offline.sock
  echo "$VOLUME_ID" >"$MOUNT/volume-id"
}

watch_disk() {
  cat >"$ROOT/etc/systemd/system/rowgate-disk.service" <<UNIT
[Unit]
RequiresMountsFor=$MOUNT
[Service]
Type=oneshot
EnvironmentFile=$ROOT/etc/rowgate.env
ExecStart=/bin/bash $HERE/disk.sh $MOUNT
UNIT
  cat >"$ROOT/etc/systemd/system/rowgate-disk.timer" <<UNIT
[Timer]
OnCalendar=minutely
[Install]
WantedBy=timers.target
UNIT
}

# First, so that a failed download leaves the instance that is being replaced at work.
install_mysql mysql mysql-community-server
take_volume
format_if_blank
mount_volume
configure
[[ -d $DATA ]] || initialise
owner=$(cat "$MOUNT/volume-id")
[[ $owner == "$VOLUME_ID" ]] || adopt
watch_disk
systemctl daemon-reload
systemctl enable --now mysqld.service rowgate-disk.timer
