-- Results that follow their edges

CREATE FUNCTION apsp2_follow(result regclass)
RETURNS regclass
AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
COMMENT ON FUNCTION apsp2_follow(regclass) IS
    'Brings a result up to date with its edges, and keeps it so';

CREATE FUNCTION apsp2_unfollow(result regclass)
RETURNS regclass
AS 'MODULE_PATHNAME' LANGUAGE c STRICT;
COMMENT ON FUNCTION apsp2_unfollow(regclass) IS
    'Brings a result up to date with its edges, and makes it a snapshot again';

CREATE FUNCTION apsp2_list_following()
RETURNS TABLE (result regclass, edges text, pending bigint, last_error text)
AS 'MODULE_PATHNAME' LANGUAGE c ROWS 10;
COMMENT ON FUNCTION apsp2_list_following() IS
    'Internal: the rows of apsp2_following';

CREATE VIEW apsp2_following AS
SELECT result, edges, pending, last_error FROM apsp2_list_following();
COMMENT ON VIEW apsp2_following IS
    'The results that follow their edges, of those that the current role can read';
GRANT SELECT ON apsp2_following TO PUBLIC;

CREATE FUNCTION apsp2_capture()
RETURNS trigger
AS 'MODULE_PATHNAME' LANGUAGE c;
COMMENT ON FUNCTION apsp2_capture() IS
    'Internal: its triggers tell following results of changed edges';

CREATE FUNCTION apsp2_change_link()
RETURNS trigger
AS 'MODULE_PATHNAME', 'apsp2_link' LANGUAGE c;
COMMENT ON FUNCTION apsp2_change_link() IS
    'Internal: its triggers tie tables of changes to their result and their edges';
