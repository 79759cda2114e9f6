-- A result's graph and rows in bulk

CREATE FUNCTION apsp2_vertices(result regclass)
RETURNS TABLE (vertex text, component integer, degree integer, is_source boolean)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED;
COMMENT ON FUNCTION apsp2_vertices(regclass) IS
    'The vertices of a result, in the order of their ids';

CREATE FUNCTION apsp2_edges(result regclass)
RETURNS TABLE (source text, target text)
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED;
COMMENT ON FUNCTION apsp2_edges(regclass) IS
    'The edges from which a result was computed, each once';

CREATE FUNCTION apsp2_row(result regclass, a "any")
RETURNS bytea
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 10000;
COMMENT ON FUNCTION apsp2_row(regclass, "any") IS
    'The distances from a as little-endian 32-bit integers, in the order of apsp2_vertices, with -1 for no row';

CREATE FUNCTION apsp2_row(result regclass, a text)
RETURNS bytea
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 10000;
COMMENT ON FUNCTION apsp2_row(regclass, text) IS
    'The distances from a as little-endian 32-bit integers, in the order of apsp2_vertices, with -1 for no row';

CREATE FUNCTION apsp2_cost_row(result regclass, a "any")
RETURNS bytea
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 10000;
COMMENT ON FUNCTION apsp2_cost_row(regclass, "any") IS
    'As apsp2_row for any result, in little-endian doubles';

CREATE FUNCTION apsp2_cost_row(result regclass, a text)
RETURNS bytea
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 10000;
COMMENT ON FUNCTION apsp2_cost_row(regclass, text) IS
    'As apsp2_row for any result, in little-endian doubles';
