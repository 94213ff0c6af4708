-- Names each row of KEYS, from `emend frequencies --by level`, whose figures DuckDB does not find in the output folder OUT.
WITH
  words AS (
    SELECT doc_id, metadata['level'] AS "group", lower(replace(lemma, '’', '''')) AS item
    FROM 'OUT/tokens/*.parquet' JOIN 'OUT/documents/*.parquet' USING (doc_id) WHERE upos <> 'PUNCT' AND lemma <> ''),
  counts AS (SELECT "group", item, count(*) AS a, count(DISTINCT doc_id) AS essays FROM words GROUP BY ALL),
  cells AS (
    SELECT *, sum(a) OVER (PARTITION BY item) - a AS b, sum(a) OVER (PARTITION BY "group") AS c, sum(a) OVER () - c AS d FROM counts),
  found AS (
    SELECT *, 2 * (a * ln(a * (c + d) / (c * (a + b))) + b * ln(greatest(b, 1) * (c + d) / (d * (a + b)))) AS g2,
      log2(a / c / (greatest(b, 0.5) / d)) AS ratio FROM cells)
SELECT concat_ws(' ', "group", item) AS differs FROM (FROM 'KEYS' WHERE count > 0) k FULL JOIN found f USING ("group", item)
  WHERE (count, k.essays, count_elsewhere) IS DISTINCT FROM (a, f.essays, b::BIGINT)
    OR abs(log_likelihood - g2) > 0.001 OR abs(log_ratio - ratio) > 0.001 OR abs(per_million - 1e6 * a / c) > 0.001
UNION ALL SELECT 'there was nothing to compare' WHERE NOT EXISTS (FROM found)
