# shellcheck shell=bash
# What members and Routers share. Nothing here may trace commands or put a password on a command line.

# Tests run these scripts below another root.
ROOT=${ROOT:-}
MYSQL_REPOSITORY=https://repo.mysql.com
MYSQL_KEY_FINGERPRINT=BCA43417C3B485DD128EC6D4B7B3B788A8D3785C
INSTANCE_ID=$(<"$ROOT/var/lib/cloud/data/instance-id")

# Killed by a signal, a script would otherwise end with the status of its last command, and report success.
trap 'exit 1' HUP INT TERM

say() { echo "rowgate: $*" >&2; }

die() {
  say "$*"
  exit 1
}

# retry ATTEMPTS COMMAND...
retry() {
  local left=$1
  shift
  until "$@"; do
    ((--left > 0)) || die "gave up on: $*"
    sleep 5
  done
}

# install_mysql REPOSITORY PACKAGE: from Oracle, and only if Oracle's key signed it.
install_mysql() {
  local key=$ROOT/etc/pki/rpm-gpg/RPM-GPG-KEY-mysql fingerprints
  retry 5 curl --fail --silent --show-error --output "$key" "$MYSQL_REPOSITORY/RPM-GPG-KEY-mysql-2025"
  fingerprints=$(gpg --show-keys --with-colons "$key" | awk -F: '$1 == "fpr" && last == "pub" { print $10 } { last = $1 }')
  [[ $fingerprints == "$MYSQL_KEY_FINGERPRINT" ]] || die "the package key is not Oracle's: $fingerprints"
  rpm --import "$key"
  # Amazon Linux takes the packages for EL9, though its own release has another number.
  cat >"$ROOT/etc/yum.repos.d/mysql.repo" <<REPO
[mysql]
name=MySQL $MYSQL_SERIES
baseurl=$MYSQL_REPOSITORY/yum/$1-$MYSQL_SERIES-community/el/9/\$basearch/
gpgcheck=1
gpgkey=file://$key
REPO
  retry 5 dnf install --assumeyes "$2"
}

# Sets DB_USER and DB_PASSWORD. They go into SQL, so only what the stack itself generates is taken.
read_account() {
  local secret
  secret=$(retry 5 aws secretsmanager get-secret-value --secret-id "$SECRET_ARN" --query SecretString --output text)
  [[ $secret =~ \"username\":\ *\"([a-z_]+)\" ]] || die "the secret has no usable username"
  export -n DB_USER=${BASH_REMATCH[1]}
  [[ $secret =~ \"password\":\ *\"([A-Za-z0-9]+)\" ]] || die "the secret's password must be letters and digits"
  export -n DB_PASSWORD=${BASH_REMATCH[1]}
}

# signal EXIT_STATUS. CloudFormation refuses this unless it is waiting, as when Auto Scaling launched the instance.
signal() {
  local status=FAILURE
  (($1 != 0)) || status=SUCCESS
  aws cloudformation signal-resource --stack-name "$STACK_ID" --logical-resource-id "$RESOURCE" \
    --unique-id "$INSTANCE_ID" --status "$status" || true
}
