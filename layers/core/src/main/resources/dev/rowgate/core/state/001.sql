CREATE DATABASE IF NOT EXISTS rowgate CHARACTER SET utf8mb4 COLLATE utf8mb4_0900_bin;

CREATE TABLE IF NOT EXISTS rowgate.migrations (
  number INT PRIMARY KEY,
  applied TIMESTAMP NOT NULL DEFAULT CURRENT_TIMESTAMP
) ENGINE = InnoDB;

CREATE TABLE IF NOT EXISTS rowgate.state (
  id TINYINT PRIMARY KEY CHECK (id = 1),
  version BIGINT NOT NULL COMMENT 'Raised by every change that instances must not miss',
  seeded_verifier VARCHAR(255) NOT NULL COMMENT 'Of the password last configured for the first administrator'
) ENGINE = InnoDB;

INSERT IGNORE INTO rowgate.state VALUES (1, 1, '');

CREATE TABLE IF NOT EXISTS rowgate.users (
  name VARCHAR(255) PRIMARY KEY,
  id CHAR(36) NOT NULL,
  verifier VARCHAR(255) NOT NULL,
  epoch VARCHAR(32) NOT NULL,
  permissions JSON NOT NULL,
  claims MEDIUMTEXT NOT NULL COMMENT 'JSON, kept as text so that no digit is lost'
) ENGINE = InnoDB;

CREATE TABLE IF NOT EXISTS rowgate.logon_failures (
  who BINARY(32) PRIMARY KEY COMMENT 'SHA-256 of the source address and user name',
  failures INT NOT NULL,
  expires_ms BIGINT NOT NULL,
  KEY (expires_ms)
) ENGINE = InnoDB;
