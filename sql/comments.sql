-- Every function and view of the extension has a comment.
SELECT classid::regclass AS catalog, count(*) > 0 AS has_members,
       array_agg(pg_describe_object(classid, objid, 0))
         FILTER (WHERE obj_description(objid, classid::regclass::name) IS NULL) AS without_comment
FROM pg_depend JOIN pg_extension e ON (refclassid, refobjid) = (e.tableoid, e.oid)
WHERE extname = 'apsp2' AND deptype = 'e' AND classid IN ('pg_proc'::regclass, 'pg_class'::regclass)
GROUP BY 1 ORDER BY 1;
