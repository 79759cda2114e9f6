-- Shards: what a server that holds a slice offers

CREATE FUNCTION apsp2_served_as(result oid, shard integer, shards integer)
RETURNS regclass
LANGUAGE sql STABLE STRICT SET search_path = pg_catalog, pg_temp AS $$
    SELECT min(v.oid)
    FROM pg_depend on_result
    JOIN pg_rewrite r ON r.oid = on_result.objid
    JOIN pg_class v ON v.oid = r.ev_class
    JOIN pg_depend on_check USING (classid, objid)
    JOIN pg_proc p ON (on_check.refclassid, on_check.refobjid) = (p.tableoid, p.oid)
    WHERE classid = 'pg_rewrite'::regclass
      AND (on_result.refclassid, on_result.refobjid) = (v.tableoid, result)
      AND p.proname = 'apsp2_check_shard'
      AND v.relname ~ format('_%s_of_%s$', shard, shards)
      AND v.relowner = (SELECT relowner FROM pg_class WHERE oid = result)
$$;
COMMENT ON FUNCTION apsp2_served_as(oid, integer, integer) IS
    'Internal: the view that apsp2_serve_shard made for a slice';

CREATE VIEW apsp2_shards AS
SELECT r.result, r.shard, r.shards, apsp2_served_as(r.result::oid, r.shard, r.shards) AS served_as,
       a.atttypid::regtype AS id_type, NULLIF(a.attcollation, 0::oid)::regcollation AS id_collation,
       r.method, r.vertex_count, r.edge_count, r.fingerprint, r.computed_at
FROM apsp2_list_results(NULL::regclass) r
JOIN pg_catalog.pg_attribute a ON a.attrelid = r.result::oid AND a.attnum = 1::smallint
WHERE r.shard IS NOT NULL;
COMMENT ON VIEW apsp2_shards IS 'The results that are slices, among those that the current role can read';

CREATE FUNCTION apsp2_check_shard(result regclass, shard integer, shards integer, holds integer[])
RETURNS boolean
LANGUAGE plpgsql STABLE PARALLEL SAFE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF holds = ARRAY[shard, shards] THEN RETURN true; END IF;
    RAISE '% is no longer shard % of %', result, shard, shards
        USING ERRCODE = 'object_not_in_prerequisite_state',
              DETAIL = coalesce('It is shard ' || array_to_string(holds, ' of ') || '.',
                                'It is not a readable slice.'),
              HINT = 'Compute that shard again, or drop the coordinator''s table and attach the shards again.';
END
$$;
COMMENT ON FUNCTION apsp2_check_shard(regclass, integer, integer, integer[]) IS
    'Internal: stops a read of a result that has become another slice';

-- postgres_fdw tells a shard nothing but a relation's name, so that name must vouch for the slice.
CREATE FUNCTION apsp2_serve_shard(result regclass)
RETURNS regclass
LANGUAGE plpgsql STRICT SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    home regnamespace := (SELECT extnamespace FROM pg_extension WHERE extname = 'apsp2');
    relation pg_class := (SELECT c FROM pg_class c WHERE c.oid = result);
    slice record;
    suffix text;
    served text;
BEGIN
    IF NOT pg_has_role(relation.relowner, 'USAGE') THEN
        RAISE 'must be owner of %', result
            USING ERRCODE = 'insufficient_privilege',
                  DETAIL = format('It belongs to %s.', relation.relowner::regrole),
                  HINT = 'Ask its owner to serve it.';
    END IF;
    EXECUTE format('SELECT * FROM %s.apsp2_shards WHERE result = $1', home) INTO slice USING result;
    IF slice.shard IS NULL THEN
        RAISE '% is not a slice', result
            USING ERRCODE = 'wrong_object_type', DETAIL = 'apsp2_shards does not list it.',
                  HINT = 'Compute one, as in apsp2_compute(''edges'', shard => 0, shards => 3).';
    END IF;
    IF slice.served_as IS NOT NULL THEN RETURN slice.served_as; END IF;

    -- The cast cuts a long name at a character, leaving room for the suffix.
    suffix := format('_%s_of_%s', slice.shard, slice.shards);
    served := format('%s.%I', relation.relnamespace::regnamespace,
                     substr((suffix || relation.relname)::name, length(suffix) + 1) || suffix);
    -- With security_invoker, the grants on the result decide who can read.
    EXECUTE format(
        'CREATE VIEW %1$s (source, target, distance) WITH (security_invoker) AS
         SELECT * FROM %2$s WHERE %3$s.apsp2_check_shard(%2$L::regclass, %4$s, %5$s,
             (SELECT ARRAY[shard, shards] FROM %3$s.apsp2_list_results(%2$L::regclass)
              WHERE shard IS NOT NULL));
         GRANT SELECT ON %1$s TO PUBLIC;
         ALTER VIEW %1$s OWNER TO %6$s',
        served, result, home, slice.shard, slice.shards, relation.relowner::regrole);
    RETURN served::regclass;
END
$$;
COMMENT ON FUNCTION apsp2_serve_shard(regclass) IS
    'Makes the view through which a coordinator reads a slice; it fails if the result becomes another slice';

CREATE FUNCTION apsp2_collation_rules(collation_name text)
RETURNS text
LANGUAGE sql STABLE STRICT SET search_path = pg_catalog, pg_temp AS $$
    -- The columns that hold a locale differ between versions of PostgreSQL.
    SELECT concat_ws(' ', getdatabaseencoding(),
                     coalesce(j ->> (p || 'iculocale'), j ->> (p || 'locale'), j ->> (p || 'collate')),
                     j ->> (p || 'icurules'),
                     CASE WHEN NOT c.collisdeterministic THEN 'nondeterministic' END)
    FROM pg_collation c, pg_database d,
         LATERAL (SELECT 'dat', to_jsonb(d) WHERE c.collprovider = 'd'
                  UNION ALL SELECT 'coll', to_jsonb(c) WHERE c.collprovider <> 'd') AS defined (p, j)
    WHERE c.oid = to_regcollation(collation_name) AND d.datname = current_database()
$$;
COMMENT ON FUNCTION apsp2_collation_rules(text) IS
    'Internal: the encoding and locale that a collation stands for in this database';

-- A coordinator takes the type of the distances from the method, and wants the same one of each
-- slice. So the exact methods that may be chosen for some slices and not others go by one name.
CREATE VIEW apsp2_shard_offers AS
SELECT (pg_catalog.pg_identify_object_as_address('pg_class'::regclass::oid, result::oid, 0)).object_names AS result,
       (pg_catalog.pg_identify_object_as_address('pg_class'::regclass::oid, served_as::oid, 0)).object_names AS served_as,
       shard, shards, id_type, id_collation, apsp2_collation_rules(id_collation::text) AS collation_rules,
       (SELECT CASE WHEN given.cost_column IS NOT NULL THEN 'labels'
                    WHEN given.directed
                        OR slice.method OPERATOR(pg_catalog.=) ANY ('{labels, search}'::text[]) THEN 'exact'
                    ELSE slice.method END
        FROM apsp2_arguments(result) given) AS method,
       vertex_count, edge_count, fingerprint,
       (SELECT pg_catalog.bit_xor(pg_catalog.hashtextextended(vertex, 0::bigint))
        FROM apsp2_vertices(result)) AS id_fingerprint,
       ARRAY(SELECT vertex FROM apsp2_vertices(result) WHERE is_source LIMIT 1000) AS some_sources
FROM apsp2_shards slice;
COMMENT ON VIEW apsp2_shard_offers IS 'Internal: what apsp2_attach_shards reads from each server';

GRANT SELECT ON apsp2_shards, apsp2_shard_offers TO PUBLIC;
