-- Every method and storage against the plain search.
SET search_path = fixture, public;

SELECT method, storage, pairs, missing, extra, broken,
       CASE WHEN method IN ('exact', 'oracle') THEN inexact = 0 END AS is_exact
FROM results, judge(result) ORDER BY 1, 2;

-- Both storages hold the same rows, and a pair has one distance in both directions.
SELECT method,
       differences(format('TABLE %s_packed', method), format('TABLE %s_rows', method)) AS storages,
       differences(format('TABLE %s', result),
                   format('SELECT target, source, distance FROM %s', result)) AS directions
FROM results WHERE storage = 'packed' ORDER BY 1;

SELECT method, storage, relkind FROM results JOIN pg_class ON oid = result ORDER BY 1, 2;

-- The order of the rows, their direction, repeats and the thread count change nothing.
SET apsp2.threads = 3;
SELECT method, differences(format('TABLE %s', result), format('TABLE %s',
         apsp2_compute('SELECT * FROM arcs ORDER BY md5(arcs::text)', result => 'again',
                       method => method, landmarks => CASE method WHEN 'oracle' THEN 1 END)))
FROM results WHERE storage = 'packed' ORDER BY 1;
RESET apsp2.threads;

-- Any seed keeps the promise, and the seed reaches the sampling.
SELECT seed, method, missing, extra, broken
FROM unnest('{-9223372036854775808,1,9223372036854775807}'::bigint[]) seed,
     unnest('{paper,pipeline}'::text[]) method,
     judge(apsp2_compute('edges', result => 'again', method => method, seed => seed))
ORDER BY 1, 2;
SELECT apsp2_compute('edges', result => 'again', method => 'paper', seed => 1);
SELECT differences($$SELECT stage, detail FROM apsp2_stages('again') WHERE stage <> 'read'$$,
                   $$SELECT stage, detail FROM apsp2_stages('paper_packed') WHERE stage <> 'read'$$)
       > 0 AS sampled_otherwise;

-- More landmarks, fewer inexact pairs.
SELECT missing, extra, broken, inexact < (SELECT inexact FROM judge('oracle_packed')) AS is_closer
FROM judge(apsp2_compute('edges', result => 'again', method => 'oracle', landmarks => 32));
SELECT apsp2_drop('again');
