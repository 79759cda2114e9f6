-- Listings

CREATE FUNCTION apsp2_list_results(only_result regclass DEFAULT NULL)
RETURNS TABLE (result regclass, edges text, method text, storage text, guarantee text,
               vertex_count bigint, edge_count bigint, size_bytes bigint, computed_at timestamptz,
               shard integer, shards integer, fingerprint bigint)
AS 'MODULE_PATHNAME' LANGUAGE c PARALLEL RESTRICTED ROWS 10;
COMMENT ON FUNCTION apsp2_list_results(regclass) IS
    'Internal: the rows of apsp2_results and apsp2_shards';

CREATE FUNCTION apsp2_list_progress()
RETURNS TABLE (pid integer, stage text, fraction float8)
AS 'MODULE_PATHNAME' LANGUAGE c PARALLEL RESTRICTED ROWS 2;
COMMENT ON FUNCTION apsp2_list_progress() IS
    'Internal: the rows of apsp2_progress';

CREATE VIEW apsp2_results AS
SELECT result, edges, method, storage, guarantee, vertex_count, edge_count, size_bytes, computed_at
FROM apsp2_list_results(NULL::regclass);
COMMENT ON VIEW apsp2_results IS 'The results that the current role can read';

CREATE VIEW apsp2_progress AS SELECT pid, stage, fraction FROM apsp2_list_progress();
COMMENT ON VIEW apsp2_progress IS 'The computations that are running';

GRANT SELECT ON apsp2_results, apsp2_progress TO PUBLIC;

CREATE FUNCTION apsp2_arguments(result regclass)
RETURNS TABLE (edges text, source_column text, target_column text, method text, storage text,
               vertices text, sources text, max_distance integer, seed bigint, landmarks integer,
               shard integer, shards integer, directed boolean, cost_column text,
               reverse_cost_column text, id_column text, max_cost float8)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED ROWS 1;
COMMENT ON FUNCTION apsp2_arguments(regclass) IS
    'The arguments with which a result was computed';
