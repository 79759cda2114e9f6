-- Making and removing results

CREATE FUNCTION apsp2_compute(
    edges text,
    source_column text DEFAULT NULL,
    target_column text DEFAULT NULL,
    result text DEFAULT NULL,
    method text DEFAULT 'auto',
    storage text DEFAULT 'packed',
    vertices text DEFAULT NULL,
    sources text DEFAULT NULL,
    max_distance integer DEFAULT NULL,
    seed bigint DEFAULT 0,
    landmarks integer DEFAULT NULL,
    shard integer DEFAULT NULL,
    shards integer DEFAULT NULL)
RETURNS regclass
AS 'MODULE_PATHNAME' LANGUAGE c;
COMMENT ON FUNCTION apsp2_compute IS
    'Computes the hop distances of the graph in a table, view or query, and returns the relation that holds them';

CREATE FUNCTION apsp2_estimate(
    edges text,
    source_column text DEFAULT NULL,
    target_column text DEFAULT NULL,
    result text DEFAULT NULL,
    method text DEFAULT 'auto',
    storage text DEFAULT 'packed',
    vertices text DEFAULT NULL,
    sources text DEFAULT NULL,
    max_distance integer DEFAULT NULL,
    seed bigint DEFAULT 0,
    landmarks integer DEFAULT NULL,
    shard integer DEFAULT NULL,
    shards integer DEFAULT NULL)
RETURNS TABLE (method text, memory_bytes bigint, disk_bytes bigint, fits boolean)
AS 'MODULE_PATHNAME' LANGUAGE c ROWS 4;
COMMENT ON FUNCTION apsp2_estimate IS
    'The memory and disk that each method would need for the same arguments of apsp2_compute';

-- apsp2_compute and apsp2_estimate keep their first signatures, which grants and views name. These
-- overloads differ from them in the type of edges, so that no call is ambiguous.
CREATE FUNCTION apsp2_compute(
    edges varchar,
    source_column text DEFAULT NULL,
    target_column text DEFAULT NULL,
    result text DEFAULT NULL,
    method text DEFAULT 'auto',
    storage text DEFAULT 'packed',
    vertices text DEFAULT NULL,
    sources text DEFAULT NULL,
    max_distance integer DEFAULT NULL,
    seed bigint DEFAULT 0,
    landmarks integer DEFAULT NULL,
    shard integer DEFAULT NULL,
    shards integer DEFAULT NULL,
    directed boolean DEFAULT NULL,
    cost_column text DEFAULT NULL,
    reverse_cost_column text DEFAULT NULL,
    id_column text DEFAULT NULL,
    max_cost float8 DEFAULT NULL)
RETURNS regclass
AS 'MODULE_PATHNAME' LANGUAGE c;
COMMENT ON FUNCTION apsp2_compute(varchar, text, text, text, text, text, text, text, integer, bigint,
    integer, integer, integer, boolean, text, text, text, float8) IS
    'Computes the distances of a graph with direction, costs or edge ids, and returns the relation that holds them';

CREATE FUNCTION apsp2_estimate(
    edges varchar,
    source_column text DEFAULT NULL,
    target_column text DEFAULT NULL,
    result text DEFAULT NULL,
    method text DEFAULT 'auto',
    storage text DEFAULT 'packed',
    vertices text DEFAULT NULL,
    sources text DEFAULT NULL,
    max_distance integer DEFAULT NULL,
    seed bigint DEFAULT 0,
    landmarks integer DEFAULT NULL,
    shard integer DEFAULT NULL,
    shards integer DEFAULT NULL,
    directed boolean DEFAULT NULL,
    cost_column text DEFAULT NULL,
    reverse_cost_column text DEFAULT NULL,
    id_column text DEFAULT NULL,
    max_cost float8 DEFAULT NULL)
RETURNS TABLE (method text, memory_bytes bigint, disk_bytes bigint, fits boolean)
AS 'MODULE_PATHNAME' LANGUAGE c ROWS 4;
COMMENT ON FUNCTION apsp2_estimate(varchar, text, text, text, text, text, text, text, integer, bigint,
    integer, integer, integer, boolean, text, text, text, float8) IS
    'The memory and disk that each method would need for the same arguments of apsp2_compute';

CREATE FUNCTION apsp2_refresh(result regclass)
RETURNS regclass
AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
COMMENT ON FUNCTION apsp2_refresh(regclass) IS
    'Computes a result again, with the same arguments';

CREATE FUNCTION apsp2_drop(result regclass)
RETURNS void
AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
COMMENT ON FUNCTION apsp2_drop(regclass) IS
    'Drops a result and its tables';
