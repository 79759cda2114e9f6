-- Each id type through every function, with ids as bare literals, columns and untyped parameters.
CREATE SCHEMA ids;
SET search_path = ids, public;

-- The path a - b - c, with each type's extreme values at its ends.
CREATE TABLE kinds (type text, a text, b text, c text);
INSERT INTO kinds VALUES
  ('smallint', '-32768', '0', '32767'),
  ('integer', '-2147483648', '0', '2147483647'),
  ('bigint', '-9223372036854775808', '0', '9223372036854775807'),
  ('text', '', 'O''Hare "x"; --', 'Zürich'),
  ('varchar(9)', '007', '7', 'JFK'),
  ('char(5)', 'a', 'bb', 'ccccc'),
  ('uuid', '00000000-0000-0000-0000-000000000000', 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11',
           'ffffffff-ffff-ffff-ffff-ffffffffffff');

-- Makes that path as the table `edges`, and names the calls that give a wrong answer.
CREATE FUNCTION wrong_answers(k kinds, storage text, OUT column_types regtype[], OUT checked integer,
                              OUT wrong text[]) LANGUAGE plpgsql AS $$
DECLARE
  quoting text := CASE WHEN k.type LIKE '%int%' THEN '%s' ELSE '%L' END;
  literal text[] := ARRAY[format(quoting, k.a), format(quoting, k.c)];
  ends text[];
  asked record;
  answer text;
BEGIN
  EXECUTE format('CREATE TABLE edges (source, target) AS VALUES (%2$L::%1$s, %3$L::%1$s),
                  (%3$L::%1$s, %4$L::%1$s); CREATE TABLE pair AS SELECT %2$L::%1$s a, %4$L::%1$s c',
                 k.type, k.a, k.b, k.c);
  PERFORM apsp2_compute('edges', result => 'r', storage => storage);
  column_types := ARRAY(SELECT atttypid FROM pg_attribute
                        WHERE attrelid = to_regclass('r') AND attnum > 0 ORDER BY attnum);
  checked := 0;
  wrong := '{}';
  FOREACH ends SLICE 1 IN ARRAY ARRAY[literal, ARRAY[quote_literal(k.a), quote_literal(k.c)],
      '{a,c}', '{$1,$2}', '{a,$2}', '{$1,c}', ARRAY['a', literal[2]], ARRAY[literal[1], 'c']] LOOP
    FOR asked IN VALUES
      ('SELECT distance FROM r WHERE source = %s AND target = %s', '2'),
      ('SELECT apsp2_distance(''r'', %s, %s)', '2'),
      ('SELECT array_agg(vertex ORDER BY step) FROM apsp2_path(''r'', %s, %s)',
       ARRAY[k.a, k.b, k.c]::text),
      ('SELECT array_agg(vertex ORDER BY distance) FROM apsp2_within(''r'', %s, 1)',
       ARRAY[k.a, k.b]::text),
      ('SELECT apsp2_row(''r'', %s)', '\x000000000100000002000000')
    LOOP
      -- The CTE uses up a parameter that the call leaves out.
      EXECUTE format('PREPARE asked AS WITH unused AS (SELECT %s) SELECT (%s)::text FROM pair',
                     concat_ws(', ', CASE WHEN ends[1] <> '$1' THEN '$1::text' END,
                               CASE WHEN ends[2] <> '$2' OR asked.column1 NOT LIKE '%\%s%\%s%'
                                    THEN '$2::text' END),
                     format(asked.column1, ends[1], ends[2]));
      EXECUTE format('EXECUTE asked(%L, %L)', k.a, k.c) INTO answer;
      DEALLOCATE asked;
      checked := checked + 1;
      IF answer IS DISTINCT FROM asked.column2 THEN
        wrong := wrong || format(asked.column1, ends[1], ends[2]);
      END IF;
    END LOOP;
  END LOOP;
  FOR asked IN VALUES
    ('SELECT vertex FROM apsp2_vertices(''r'')'),
    ('SELECT source FROM apsp2_edges(''r'') UNION SELECT target FROM apsp2_edges(''r'')'),
    ('SELECT vertex FROM apsp2_centrality(''r'')'),
    ('SELECT vertex FROM apsp2_layout(''r'')'),
    ('SELECT vertex FROM pair, apsp2_centrality(''r'', a)'),
    ('SELECT vertex FROM pair, apsp2_layout(''r'', a)')
  LOOP
    checked := checked + 1;
    IF fixture.differences(format('SELECT id::text FROM (%s) q(id)', asked.column1),
                           format('VALUES (%L), (%L), (%L)', k.a, k.b, k.c)) > 0 THEN
      wrong := wrong || asked.column1;
    END IF;
  END LOOP;
  PERFORM apsp2_drop('r');
  DROP TABLE edges, pair;
END $$;

SELECT type, storage, w.*
FROM kinds, unnest('{packed,rows}'::text[]) storage, wrong_answers(kinds, storage) w
ORDER BY type COLLATE "C", storage;

-- The vertex column takes its type from the arguments.
SELECT apsp2_compute($$SELECT md5(source::text)::uuid a, md5(target::text)::uuid b
                       FROM fixture.small$$, result => 'uuids');
SELECT (SELECT pg_typeof(vertex) FROM apsp2_within('fixture.small_distances', 1, 0)) AS number,
       (SELECT pg_typeof(vertex) FROM apsp2_within('fixture.small_distances', '1', 0)) AS quoted,
       (SELECT pg_typeof(vertex) FROM apsp2_within('uuids', md5('1')::uuid, 0)) AS uuid,
       (SELECT pg_typeof(vertex) FROM apsp2_centrality('uuids') LIMIT 1) AS no_id,
       (SELECT pg_typeof(vertex) FROM apsp2_centrality('uuids', NULL::uuid) LIMIT 1) AS id_type;

-- Ids of mixed integer types, and a path through an id that is wider than its ends.
SELECT apsp2_compute('VALUES (1::smallint, 5000000000), (2::smallint, 5000000000)', result => 'wide');
SELECT * FROM apsp2_path('wide', 1::smallint, 2::smallint);
SELECT * FROM apsp2_path('wide', 1, 5000000000);
SELECT apsp2_distance('wide', 1::smallint, 2::bigint), apsp2_distance('wide', 1.0, '2');

-- What cannot be an id of the result is an unknown id, and is never cut down to a known one.
SELECT apsp2_distance('fixture.small_distances', 1, 4294967298) AS too_wide,
       apsp2_distance('fixture.small_distances', 1, 2.4) AS fraction,
       apsp2_distance('fixture.small_distances', '1', 'JFK') AS word,
       apsp2_distance('uuids', 1, 2) AS number,
       (SELECT count(*) FROM apsp2_path('uuids', 'JFK', 'LHR')) AS steps,
       (SELECT count(*) FROM apsp2_within('fixture.small_distances', 4294967297, 1)) AS within;

-- A vertex never comes back as another one.
SELECT apsp2_compute($$VALUES ('1', '007'), ('007', '2'), ('2', '7')$$, result => 'codes');
SELECT * FROM apsp2_path('codes', 2, 7);
SELECT * FROM apsp2_path('codes', 1, 2);
SELECT * FROM apsp2_centrality('codes', NULL::integer);
SELECT * FROM apsp2_centrality('wide', NULL::integer);
SELECT apsp2_compute('VALUES (1, 16777217)', result => 'long');
SELECT * FROM apsp2_within('long', 1::real, 1);
SELECT apsp2_compute('VALUES (1.0, 2.00)', result => 'decimals');
SELECT * FROM apsp2_path('decimals', 1, 2);

SELECT apsp2_compute($$VALUES (1, 'a'::text)$$, result => 'r');
SELECT apsp2_compute($$VALUES (point(0, 0), point(1, 1))$$, result => 'r');

SET client_min_messages = warning;
DROP SCHEMA ids CASCADE;
