-- The distance of one pair.
-- The overloads let an id be a bare literal or an untyped parameter, whatever the id type is.

CREATE FUNCTION apsp2_result_support(internal)
RETURNS internal
AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
COMMENT ON FUNCTION apsp2_result_support(internal) IS
    'Internal: keeps lookups in temporary results out of parallel workers';

CREATE FUNCTION apsp2_distance(result regclass, a "any", b "any")
RETURNS integer
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 100
SUPPORT apsp2_result_support;
COMMENT ON FUNCTION apsp2_distance(regclass, "any", "any") IS
    'The distance of a pair in a result, or NULL where it has no row';

CREATE FUNCTION apsp2_distance(result regclass, a text, b text)
RETURNS integer
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 100
SUPPORT apsp2_result_support;
COMMENT ON FUNCTION apsp2_distance(regclass, text, text) IS
    'The distance of a pair in a result, or NULL where it has no row';

CREATE FUNCTION apsp2_distance(result regclass, a "any", b text)
RETURNS integer
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 100
SUPPORT apsp2_result_support;
COMMENT ON FUNCTION apsp2_distance(regclass, "any", text) IS
    'The distance of a pair in a result, or NULL where it has no row';

CREATE FUNCTION apsp2_distance(result regclass, a text, b "any")
RETURNS integer
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 100
SUPPORT apsp2_result_support;
COMMENT ON FUNCTION apsp2_distance(regclass, text, "any") IS
    'The distance of a pair in a result, or NULL where it has no row';

CREATE FUNCTION apsp2_cost(result regclass, a "any", b "any")
RETURNS float8
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 100
SUPPORT apsp2_result_support;
COMMENT ON FUNCTION apsp2_cost(regclass, "any", "any") IS
    'The distance of a pair in any result, or NULL where it has no row';

CREATE FUNCTION apsp2_cost(result regclass, a text, b text)
RETURNS float8
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 100
SUPPORT apsp2_result_support;
COMMENT ON FUNCTION apsp2_cost(regclass, text, text) IS
    'The distance of a pair in any result, or NULL where it has no row';

CREATE FUNCTION apsp2_cost(result regclass, a "any", b text)
RETURNS float8
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 100
SUPPORT apsp2_result_support;
COMMENT ON FUNCTION apsp2_cost(regclass, "any", text) IS
    'The distance of a pair in any result, or NULL where it has no row';

CREATE FUNCTION apsp2_cost(result regclass, a text, b "any")
RETURNS float8
AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 100
SUPPORT apsp2_result_support;
COMMENT ON FUNCTION apsp2_cost(regclass, text, "any") IS
    'The distance of a pair in any result, or NULL where it has no row';
