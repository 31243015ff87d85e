-- Version 2.0.0 of the metadata that MySQL Router and MySQL Shell read. Statements end with a semicolon at a line's end.
CREATE DATABASE mysql_innodb_cluster_metadata CHARACTER SET utf8mb4;
USE mysql_innodb_cluster_metadata;

-- Readers take 0.0.0 to mean that the schema is not ready.
CREATE SQL SECURITY INVOKER VIEW schema_version (major, minor, patch) AS SELECT 0, 0, 0;

CREATE TABLE clusters (
  cluster_id     CHAR(36) CHARACTER SET ascii NOT NULL PRIMARY KEY,
  cluster_name   VARCHAR(40) NOT NULL,
  description    TEXT,
  options        JSON,
  attributes     JSON,
  cluster_type   ENUM('gr', 'ar') NOT NULL,
  primary_mode   ENUM('pm', 'mm') NOT NULL DEFAULT 'pm',
  router_options JSON
);

CREATE TABLE instances (
  instance_id       INT UNSIGNED NOT NULL AUTO_INCREMENT,
  cluster_id        CHAR(36) CHARACTER SET ascii NOT NULL,
  address           VARCHAR(265) CHARACTER SET ascii NOT NULL,
  mysql_server_uuid CHAR(36) CHARACTER SET ascii NOT NULL,
  instance_name     VARCHAR(265) NOT NULL,
  addresses         JSON NOT NULL,
  attributes        JSON,
  description       TEXT,
  PRIMARY KEY (instance_id, cluster_id),
  FOREIGN KEY (cluster_id) REFERENCES clusters (cluster_id)
);

CREATE TABLE routers (
  router_id     INT UNSIGNED NOT NULL AUTO_INCREMENT PRIMARY KEY,
  router_name   VARCHAR(265) NOT NULL,
  product_name  VARCHAR(128) NOT NULL,
  address       VARCHAR(256) CHARACTER SET ascii NOT NULL,
  version       VARCHAR(12),
  last_check_in TIMESTAMP NULL,
  attributes    JSON,
  cluster_id    CHAR(36) CHARACTER SET ascii,
  options       JSON,
  UNIQUE KEY (address, router_name)
);

CREATE TABLE router_rest_accounts (
  cluster_id            CHAR(36) CHARACTER SET ascii NOT NULL,
  user                  VARCHAR(256) NOT NULL,
  authentication_method VARCHAR(64) NOT NULL DEFAULT 'modular_crypt_format',
  authentication_string TEXT CHARACTER SET ascii,
  description           VARCHAR(255),
  privileges            JSON,
  attributes            JSON,
  PRIMARY KEY (cluster_id, user)
);

-- The next two belong to replica sets, and stay empty.
CREATE TABLE async_cluster_views (
  cluster_id         CHAR(36) CHARACTER SET ascii NOT NULL,
  view_id            INT UNSIGNED NOT NULL,
  topology_type      ENUM('SINGLE-PRIMARY-TREE'),
  view_change_reason VARCHAR(32) NOT NULL,
  view_change_time   TIMESTAMP(6) NOT NULL,
  view_change_info   JSON NOT NULL,
  attributes         JSON NOT NULL,
  PRIMARY KEY (cluster_id, view_id)
);

CREATE TABLE async_cluster_members (
  cluster_id         CHAR(36) CHARACTER SET ascii NOT NULL,
  view_id            INT UNSIGNED NOT NULL,
  instance_id        INT UNSIGNED NOT NULL,
  master_instance_id INT UNSIGNED,
  primary_master     BOOL NOT NULL,
  attributes         JSON NOT NULL,
  PRIMARY KEY (cluster_id, view_id, instance_id)
);

CREATE SQL SECURITY INVOKER VIEW v2_clusters AS
SELECT cluster_type, primary_mode, cluster_id, cluster_name, router_options FROM clusters;

CREATE SQL SECURITY INVOKER VIEW v2_gr_clusters AS
SELECT cluster_type, primary_mode, cluster_id, cluster_name,
       attributes ->> '$.group_replication_group_name' AS group_name,
       attributes, options, router_options, description, NULL AS replicated_cluster_id
FROM clusters WHERE cluster_type = 'gr';

CREATE SQL SECURITY INVOKER VIEW v2_instances AS
SELECT instance_id, cluster_id, instance_name AS label, mysql_server_uuid, address,
       addresses ->> '$.mysqlClassic' AS endpoint, addresses ->> '$.mysqlX' AS xendpoint, attributes
FROM instances;

CREATE SQL SECURITY INVOKER VIEW v2_this_instance AS
SELECT cluster_id, instance_id, cluster_name, cluster_type
FROM instances JOIN clusters USING (cluster_id)
WHERE mysql_server_uuid = (
  SELECT CONVERT(variable_value USING ascii) FROM performance_schema.global_variables
  WHERE variable_name = 'server_uuid');

CREATE SQL SECURITY INVOKER VIEW v2_routers AS SELECT * FROM routers;

CREATE SQL SECURITY INVOKER VIEW v2_router_rest_accounts AS SELECT * FROM router_rest_accounts;

CREATE SQL SECURITY INVOKER VIEW v2_ar_clusters AS
SELECT view_id, cluster_type, primary_mode, topology_type AS async_topology_type, cluster_id, cluster_name,
       c.attributes, options, router_options, description
FROM clusters c JOIN async_cluster_views v USING (cluster_id)
WHERE view_id = (SELECT MAX(view_id) FROM async_cluster_views WHERE cluster_id = c.cluster_id);

CREATE SQL SECURITY INVOKER VIEW v2_ar_members AS
SELECT m.view_id, m.cluster_id, m.instance_id, i.instance_name AS label, i.mysql_server_uuid AS member_id,
       IF(m.primary_master, 'PRIMARY', 'SECONDARY') AS member_role,
       m.master_instance_id, source.mysql_server_uuid AS master_member_id
FROM async_cluster_members m
LEFT JOIN instances i ON i.instance_id = m.instance_id
LEFT JOIN instances source ON source.instance_id = m.master_instance_id
WHERE m.view_id = (SELECT MAX(view_id) FROM async_cluster_views WHERE cluster_id = m.cluster_id);

CREATE OR REPLACE SQL SECURITY INVOKER VIEW schema_version (major, minor, patch) AS SELECT 2, 0, 0;
