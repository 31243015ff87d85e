CREATE TABLE products (
  id INT AUTO_INCREMENT PRIMARY KEY,
  name VARCHAR(80) NOT NULL UNIQUE,
  price DECIMAL(8, 2) NOT NULL,
  stock INT NOT NULL DEFAULT 0,
  CONSTRAINT stock_not_negative CHECK (stock >= 0)
);

CREATE TABLE orders (
  id INT AUTO_INCREMENT PRIMARY KEY,
  product_id INT NOT NULL,
  quantity INT NOT NULL,
  unit_price DECIMAL(8, 2) NOT NULL,
  placed DATETIME(3) NOT NULL DEFAULT CURRENT_TIMESTAMP(3),
  FOREIGN KEY (product_id) REFERENCES products (id)
);

INSERT INTO products (name, price, stock) VALUES
  ('Oar', 89.00, 12),
  ('Rowlock', 14.50, 40),
  ('Bailer', 6.25, 25),
  ('Mooring line', 22.90, 8);
