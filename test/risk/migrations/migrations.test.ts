import { expect, test } from "vitest";
import { examineMigration, isMigrationPath, mirrorsMigrations } from "../../../src/risk/migrations/index.ts";
import { edited } from "../content/edits.ts";

const sql = (after: string) => ({ path: "db/migrations/2_a.sql", after });
const add = (column: string) => sql(`ALTER TABLE items ADD COLUMN ${column};\n`);
const rails = (body: string, version = "7.1") => ({
  path: "db/migrate/2_a.rb",
  after: `# frozen_string_literal: true\n\nclass A < ActiveRecord::Migration[${version}]\n  def change\n    ${body}\n  end\nend\n`,
});
const django = (operation: string, more = "") => ({
  path: "shop/migrations/0002_a.py",
  after: `from django.db import migrations, models\n${more}\nclass Migration(migrations.Migration):\n    dependencies = [("shop", "0001")]\n    operations = [${operation}]\n`,
});
const field = (definition: string) =>
  django(`migrations.AddField(model_name="item", name="note", field=models.${definition})`);
const model = (fields: string, more = "") => django(`migrations.CreateModel(name="Tag", fields=[${fields}]${more})`);
const KEY = `("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID"))`;

const SAFE = {
  column: add("note text"),
  defaults: add("a boolean NULL DEFAULT false, ADD b numeric(5,2) DEFAULT 0.0, ADD c varchar(9) DEFAULT NULL"),
  transaction: sql("BEGIN; SET lock_timeout = '1s'; ALTER TABLE a ADD b int; COMMENT ON COLUMN a.b IS 'DROP'; COMMIT;"),
  table: sql("CREATE TABLE tags (id bigserial PRIMARY KEY, name text NOT NULL, at timestamptz DEFAULT now());"),
  uuidTable: sql(`CREATE TABLE "T" (id uuid DEFAULT gen_random_uuid(), CONSTRAINT k PRIMARY KEY (id));`),
  mysqlColumn: sql("ALTER TABLE `items` ADD COLUMN `note` tinyint(1) NULL DEFAULT 0 AFTER `name`, ALGORITHM=INSTANT;"),
  mysqlAfter: add("note varchar(9) AFTER name"),
  mysqlTable: sql("CREATE TABLE t (id bigint unsigned NOT NULL AUTO_INCREMENT, PRIMARY KEY (id)) ENGINE=InnoDB;"),
  mysqlInlineKey: sql("CREATE TABLE t (id bigint AUTO_INCREMENT PRIMARY KEY, a datetime DEFAULT CURRENT_TIMESTAMP);"),
  goose: sql("-- +goose Up\nALTER TABLE a ADD b int;\n\n-- +goose Down\nALTER TABLE a DROP COLUMN b;\n"),
  railsColumn: rails("add_column :items, :note, :text, null: true # why"),
  railsChange: rails("change_table(:items) { |t| t.boolean :a, default: false }"),
  railsTable: rails("create_table :tags do |t|\n      t.string :name, null: false\n      t.timestamps\n    end"),
  railsDown: {
    ...rails(""),
    after:
      "class A < ActiveRecord::Migration[7.1]\n  def up\n    add_column :a, :b, :text\n  end\n  def down\n    remove_column :a, :b\n  end\nend\n",
  },
  djangoField: field(`CharField(blank=True, null=True, max_length=9, choices=[("a", "A")])`),
  djangoModel: model(`${KEY}, ("name", models.TextField())`),
};

test.each(Object.entries(SAFE))("a migration is safe: %s", async (_, file) => {
  expect(await examineMigration(file)).toMatchObject({
    safe: true,
    text: expect.stringMatching(/^only adds (nullable|new)/),
  });
});

test.each([
  [add("a text, DROP COLUMN b"), /drops a column/, true],
  [add("a text; DELETE FROM items"), /deletes rows/, true],
  [add("a int NOT NULL DEFAULT 0"), /NOT NULL/, true],
  [add("a serial"), /NOT NULL/, true],
  [add("a int DEFAULT 1"), /default/, true],
  [add("a boolean DEFAULT true"), /default/, true],
  [add("a timestamptz DEFAULT now()"), /default/, true],
  [add("a int REFERENCES b (id)"), /foreign key/, true],
  [add("a int UNIQUE"), /index/, true],
  [add("a int GENERATED ALWAYS AS (b + 1) STORED"), /constraint/, true],
  [add("a some_domain"), /type/, true],
  [add("a int /*!50000 NOT NULL */"), /MySQL runs/, true],
  [add("a int /* /* */ , DROP b -- */"), /differently/, true],
  [add("a int -- \u202e\n"), /invisible/, false],
  [add("`a` int NOT NULL"), /NOT NULL/, true],
  [add("`a` int UNIQUE"), /index/, true],
  [add("`a` int DEFAULT 1"), /default/, true],
  [add("`a` timestamp NULL DEFAULT NULL ON UPDATE CURRENT_TIMESTAMP"), /default|option/, true],
  [add("`a` int, DROP COLUMN `b`"), /drops/, true],
  [add("`a` int AS (b + 1) STORED"), /option|parse/, true],
  [sql("ALTER TABLE a ADD"), /does not parse/, true],
  [sql("-- nothing\n"), /adds nothing/, false],
  [sql("CREATE TABLE t (id int PRIMARY KEY);"), /bigint or uuid/, false],
  [sql("CREATE TABLE t (a text);"), /bigint or uuid/, false],
  [sql("CREATE TABLE t (id uuid PRIMARY KEY, a uuid, FOREIGN KEY (a) REFERENCES b (id));"), /foreign key/, false],
  [sql("CREATE TABLE t (id uuid PRIMARY KEY) INHERITS (b);"), /option/, false],
  [sql("CREATE TABLE t (id uuid PRIMARY KEY, a text DEFAULT f());"), /computed/, false],
  [sql("CREATE TABLE t (id uuid PRIMARY KEY); CREATE INDEX ON t (id);"), /index/, false],
  [sql("CREATE TABLE t AS SELECT * FROM b;"), /more than/, true],
  [sql("CREATE TABLE `t` (id bigint PRIMARY KEY, a int, KEY k (a));"), /index/, false],
  [sql("-- migrate:up\nALTER TABLE a ADD b int;\n-- migrate:down\nDROP TABLE a;"), /down step/, true],
  [
    sql("-- migrate:up\nALTER TABLE a ADD IF NOT EXISTS b int;\n-- migrate:down\nALTER TABLE a DROP b;"),
    /down step/,
    true,
  ],
  [rails("add_column :a, :b, :text, null: false"), /NOT NULL/, true],
  [rails(`add_column :a, :b, :datetime, default: -> { "now()" }`), /default/, true],
  [rails(`add_column :a, :b, "text, DROP c"`), /more than plain/, true],
  [rails("add_column :a, :b, :text, comment: A.delete_all"), /more than plain/, true],
  [rails("add_column :a, :b, :text if A.delete_all"), /runs code/, true],
  [rails("add_column :a, :b, :text\n    A.delete_all"), /runs code/, true],
  [rails("add_column :a, :b, :text\n  rescue\n    nil"), /runs code/, true],
  [rails("add_reference :a, :b"), /add_reference/, true],
  [rails("create_table :a, force: true"), /force/, true],
  [rails("create_table :a, id: false"), /bigint or uuid/, false],
  [rails("create_table :a", "4.2"), /bigint or uuid/, false],
  [rails("create_table(:a) { |t| t.references :b }"), /foreign key/, false],
  [rails("change_table(:a) { |t| t.remove :b }"), /alters/, true],
  [field("TextField(blank=True)"), /NOT NULL/, true],
  [field("IntegerField(null=True, default=1)"), /default/, true],
  [field("IntegerField(null=True, db_index=True)"), /index/, true],
  [field("DateTimeField(null=True, auto_now_add=True)"), /option/, true],
  [field(`ForeignKey(null=True, to="a")`), /foreign key/, true],
  [field("TextField(null=True, help_text=wipe())"), /option/, true],
  [django(`migrations.RunSQL("DELETE FROM a")`), /RunSQL/, true],
  [django("", "import wipe"), /runs code/, true],
  [model(`("id", models.AutoField(primary_key=True))`), /bigint or uuid/, false],
  [model(KEY, `, options={"indexes": []}`), /index/, false],
  [{ path: "migrations/2_a.js", after: "up();" }, /does not read/, true],
  [{ ...add("a int"), before: "" }, /may have run/, false],
  [{ path: "migrations/2_a.sql", before: "SELECT 1;" }, /deletes a migration/, false],
])("%j is not safe: %s", async (file, why, touchesData) => {
  expect(await examineMigration(file)).toEqual({ safe: false, text: expect.stringMatching(why), touchesData });
});

const schema = (body: string) =>
  `ActiveRecord::Schema[7.1].define(version: «1→2») do\n  create_table "items", force: :cascade do |t|\n    t.string "name"\n${body}end\n`;
const models = (body: string) => `class Item(models.Model):\n    name = models.TextField()\n${body}`;
const prisma = (body: string) => `model Item {\n  id« →   »BigInt @id\n${body}  @@map("items")\n}\n`;
const dump = (body: string, more = "") =>
  `CREATE TABLE public.items (\n    id bigint NOT NULL${body}\n);\n${more}INSERT INTO "schema_migrations" (version) VALUES\n«→('2'),\n»('1');\n`;
const NEW_TABLE = `«→CREATE TABLE public.tags (id bigint NOT NULL, name text NOT NULL);
CREATE SEQUENCE public.tags_id_seq START WITH 1 INCREMENT BY 1 NO MINVALUE NO MAXVALUE CACHE 1;
ALTER TABLE ONLY public.tags ALTER COLUMN id SET DEFAULT nextval('public.tags_id_seq'::regclass);
ALTER TABLE ONLY public.tags ADD CONSTRAINT tags_pkey PRIMARY KEY (id);\n»`;

test.each([
  ["railsColumn", "db/schema.rb", schema(`«→    t.text "note"\n»  end\n`), true],
  [
    "railsTable",
    "db/schema.rb",
    schema(`  end\n«→  create_table "tags", force: :cascade do |t|\n    t.string "name", null: false\n  end\n»`),
    true,
  ],
  ["railsColumn", "db/schema.rb", schema(`«→    t.text "other"\n»  end\n`), false],
  ["railsColumn", "db/schema.rb", schema(`«→    t.text "note", null: false\n»  end\n`), false],
  ["railsColumn", "db/schema.rb", schema(`«→    t.text "note"\n»  end\n«→  execute "a"\n»`), false],
  ["railsColumn", "db/schema.rb", schema(`    t.text "«old→note»"\n  end\n`), false],
  ["djangoField", "shop/models.py", models("«→    note = models.CharField(null=True, max_length=9)\n»"), true],
  ["djangoModel", "shop/models.py", models("«→\n\nclass Tag(models.Model):\n    name = models.TextField()\n»"), true],
  ["djangoField", "other/models.py", models("«→    note = models.CharField(null=True)\n»"), false],
  ["djangoField", "shop/models.py", models("«→    note = models.IntegerField(null=True)\n»"), false],
  [
    "djangoField",
    "shop/models.py",
    models("«→    note = models.CharField(null=True)\n    def save(self): pass\n»"),
    false,
  ],
  ["column", "schema.prisma", prisma("«→  note String? @db.Text\n»"), true],
  [
    "table",
    "schema.prisma",
    `${prisma("")}«→model tags {\n  id BigInt @id @default(autoincrement())\n  name String\n}\n»`,
    true,
  ],
  ["column", "schema.prisma", prisma("«→  note String\n»"), false],
  ["column", "schema.prisma", prisma("«→  note String? @unique\n»"), false],
  ["column", "schema.prisma", `${prisma("«→  note String?\n»")}generator a {\n  provider = "«b→c»"\n}\n`, false],
  ["column", "db/structure.sql", dump("«→,\n    note text»"), true],
  ["table", "db/structure.sql", dump("", NEW_TABLE), true],
  ["column", "db/structure.sql", dump("«→,\n    note text NOT NULL»"), false],
  ["column", "db/structure.sql", dump("«→,\n    note text»", "«→DROP TABLE a;\n»"), false],
  ["column", "db/structure.sql", dump("", NEW_TABLE), false],
] as const)("after %s, %s as %j is a mirror: %s", async (migration, path, marked, mirrors) => {
  const report = await examineMigration(SAFE[migration]);
  expect(report.safe && (await mirrorsMigrations(edited(path, marked), report.additions))).toBe(mirrors);
});

test.each([
  ["ALTER TABLE items DROP COLUMN note;", true],
  ["ALTER TABLE items DROP COLUMN note, DROP COLUMN name;", false],
  ["DROP TABLE items;", false],
])("the down file %j only undoes a new column: %s", async (after, undoes) => {
  const report = await examineMigration(SAFE.column);
  expect(report.safe && (await mirrorsMigrations({ path: "migrations/2_a.down.sql", after }, report.additions))).toBe(
    undoes,
  );
});

test.each([
  ["db/migrate/20260101_a.rb", true],
  ["shop/migrations/0002_a.py", true],
  ["prisma/migrations/2_a/migration.sql", true],
  ["src/main/resources/db/V1_2__a.sql", true],
  ["alembic/versions/ab12_a.py", true],
  ["app/snuba_migrations/events/0001_a.py", true],
  ["shop/migrations/__init__.py", false],
  ["src/migrations/runner.ts", false],
  ["docs/migrations/2.0.md", false],
  ["queries/report.sql", false],
])("%s is a migration: %s", (path, expected) => {
  expect(isMigrationPath(path)).toBe(expected);
});
