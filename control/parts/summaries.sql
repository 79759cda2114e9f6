-- Whole results

CREATE FUNCTION apsp2_histogram(result regclass)
RETURNS TABLE (distance integer, pairs bigint)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED ROWS 20;
COMMENT ON FUNCTION apsp2_histogram(regclass) IS
    'The rows of a result, counted by distance; estimated from sampled sources for an oracle or a very large result';

CREATE FUNCTION apsp2_histogram(result regclass, width float8)
RETURNS TABLE (distance float8, pairs bigint)
AS 'MODULE_PATHNAME', 'apsp2_histogram_by_width' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED ROWS 100;
COMMENT ON FUNCTION apsp2_histogram(regclass, float8) IS
    'The rows of any result, counted in buckets of this width';

CREATE FUNCTION apsp2_centrality(result regclass)
RETURNS TABLE (vertex text, reachable bigint, closeness float8, harmonic float8,
               eccentricity integer)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL RESTRICTED;
COMMENT ON FUNCTION apsp2_centrality(regclass) IS
    'How central each source is; estimated from sampled sources for an oracle or a very large result';

CREATE FUNCTION apsp2_centrality(result regclass, id_type anyelement)
RETURNS TABLE (vertex anyelement, reachable bigint, closeness float8, harmonic float8,
               eccentricity integer)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL RESTRICTED;
COMMENT ON FUNCTION apsp2_centrality(regclass, anyelement) IS
    'How central each source is, with ids of the type of id_type; estimated from sampled sources for an oracle or a very large result';

-- With id_type in both, NULL::integer cannot be taken for samples.
CREATE FUNCTION apsp2_betweenness(result regclass, id_type text DEFAULT NULL,
                                  samples integer DEFAULT NULL)
RETURNS TABLE (vertex text, betweenness float8)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL RESTRICTED;
COMMENT ON FUNCTION apsp2_betweenness(regclass, text, integer) IS
    'How many shortest paths pass through each vertex; estimated if samples is given';

CREATE FUNCTION apsp2_betweenness(result regclass, id_type anyelement,
                                  samples integer DEFAULT NULL)
RETURNS TABLE (vertex anyelement, betweenness float8)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL RESTRICTED;
COMMENT ON FUNCTION apsp2_betweenness(regclass, anyelement, integer) IS
    'How many shortest paths pass through each vertex; estimated if samples is given';

CREATE FUNCTION apsp2_layout(result regclass)
RETURNS TABLE (vertex text, x float8, y float8)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL RESTRICTED;
COMMENT ON FUNCTION apsp2_layout(regclass) IS
    'A place on a map for each vertex, by pivot multidimensional scaling';

CREATE FUNCTION apsp2_layout(result regclass, id_type anyelement)
RETURNS TABLE (vertex anyelement, x float8, y float8)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL RESTRICTED;
COMMENT ON FUNCTION apsp2_layout(regclass, anyelement) IS
    'A place on a map for each vertex, by pivot multidimensional scaling, with ids of the type of id_type';

CREATE FUNCTION apsp2_verify(result regclass, sources integer DEFAULT 100)
RETURNS TABLE (pairs_checked bigint, exact_share float8, mean_stretch float8, max_stretch float8,
               violations bigint)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED ROWS 1;
COMMENT ON FUNCTION apsp2_verify(regclass, integer) IS
    'Compares the rows of sampled sources with true searches';

CREATE FUNCTION apsp2_stages(result regclass)
RETURNS TABLE (stage text, seconds float8, detail text)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED ROWS 15;
COMMENT ON FUNCTION apsp2_stages(regclass) IS
    'What each stage of the computation did, and how long it took';
