CREATE TABLE IF NOT EXISTS rowgate.grants (
  grantee_kind VARCHAR(16) NOT NULL COMMENT 'USER or ROLE',
  grantee VARCHAR(255) NOT NULL,
  object_kind VARCHAR(16) NOT NULL COMMENT 'DSN, TABLE or SERVICE',
  dsn VARCHAR(64) NOT NULL COMMENT 'Empty for the default database',
  object VARCHAR(64) NOT NULL COMMENT 'Empty for a DSN itself',
  action VARCHAR(16) NOT NULL,
  PRIMARY KEY (grantee_kind, grantee, object_kind, dsn, object, action),
  KEY (object_kind, dsn, object)
) ENGINE = InnoDB;

CREATE TABLE IF NOT EXISTS rowgate.documents (
  kind VARCHAR(16) NOT NULL COMMENT 'DSN, POLICY, PUBLICATION, SERVICE or SETTING',
  name VARCHAR(255) NOT NULL,
  body MEDIUMTEXT NOT NULL COMMENT 'JSON',
  PRIMARY KEY (kind, name)
) ENGINE = InnoDB;

CREATE TABLE IF NOT EXISTS rowgate.revoked_tokens (
  id VARCHAR(255) PRIMARY KEY,
  revoked_ms BIGINT NOT NULL,
  user VARCHAR(255) NOT NULL DEFAULT '' COMMENT 'Known once the token has been presented again',
  last_used_ms BIGINT NOT NULL DEFAULT 0
) ENGINE = InnoDB;
