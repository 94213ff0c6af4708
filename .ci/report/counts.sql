-- Names each count or rate in a report's data, PAGE, that DuckDB does not find in the output folder OUT.
WITH
  page AS (SELECT content::JSON AS data FROM read_text('PAGE')),
  types AS (SELECT unnest(codes) AS type, generate_subscripts(codes, 1) - 1 AS place FROM (SELECT data->>'$.types[*].code' AS codes FROM page)),
  columns AS (SELECT c->>'name' AS field, c FROM (SELECT unnest(data->'$.columns[*]') AS c FROM page)),
  groups AS (SELECT field, unnest(c->'$.groups[*]') AS g FROM columns UNION ALL SELECT '', data->'overall' FROM page),
  shown AS (
    SELECT field, g->>'name' AS name, type, (g->>'essays')::INT AS essays, (g->>'words')::INT AS words,
      (rates[place + 1]->>'count')::INT AS errors, (rates[place + 1]->>'value')::DOUBLE AS rate
    FROM (SELECT *, g->'$.found[*]' AS rates FROM groups), types
    WHERE type = '' OR type IN (SELECT type FROM 'OUT/edits/*.parquet' WHERE applied)),
  applied AS (FROM 'OUT/edits/*.parquet' WHERE applied),
  members AS (
    SELECT doc_id, field, coalesce(nullif(trim(metadata[field]), ''), '(blank)') AS name FROM 'OUT/documents/*.parquet', columns
    UNION ALL SELECT doc_id, '', 'All essays' FROM 'OUT/documents/*.parquet'),
  sizes AS (
    SELECT field, name, count(*) AS essays, coalesce(sum(words), 0) AS words FROM members
    LEFT JOIN (SELECT doc_id, count(*) AS words FROM 'OUT/tokens/*.parquet' WHERE upos <> 'PUNCT' GROUP BY ALL) USING (doc_id) GROUP BY ALL),
  typed AS (SELECT doc_id, type FROM applied UNION ALL SELECT doc_id, '' FROM applied),
  found AS (
    SELECT field, name, type, essays, words, coalesce(errors, 0) AS errors FROM sizes CROSS JOIN (SELECT DISTINCT type FROM typed)
    LEFT JOIN (SELECT field, name, type, count(*) AS errors FROM members JOIN typed USING (doc_id) GROUP BY ALL) USING (field, name, type)),
  shown_edits AS (
    SELECT e->>'type' AS type, e->>'original' AS original, e->>'replacement' AS replacement, (e->>'count')::INT AS times, (e->>'essays')::INT AS essays
    FROM (SELECT unnest(data->'$.common[*]') AS e FROM page)),
  found_edits AS (
    SELECT type, if(folded, lower(o), o) AS original, if(folded, lower(r), r) AS replacement, count(*) AS times, count(DISTINCT doc_id) AS essays
    FROM (SELECT *, type IN ('R:SPELL', 'UNK') AS folded, trim(original, e' \t\r\n' || chr(160)) AS o, trim(replacement, e' \t\r\n' || chr(160)) AS r
      FROM 'OUT/edits/*.parquet' WHERE applied OR type = 'UNK') GROUP BY 1, 2, 3)
SELECT concat_ws(' ', field, name, type) AS differs FROM shown s FULL JOIN found f USING (field, name, type)
  WHERE (s.essays, s.words, s.errors) IS DISTINCT FROM (f.essays, f.words, f.errors) OR abs(rate - 1000 * f.errors / f.words) > 0.00001
UNION ALL SELECT concat_ws(' ', type, original, replacement) FROM (FROM shown_edits EXCEPT FROM found_edits)
UNION ALL SELECT concat_ws(' ', 'left out:', type, original, replacement) FROM (FROM found_edits EXCEPT FROM shown_edits) f
  WHERE times > (SELECT coalesce(min(times), 0) FROM shown_edits s WHERE s.type = f.type)
UNION ALL SELECT 'there was nothing to compare' WHERE NOT EXISTS (FROM columns) OR NOT EXISTS (FROM shown_edits)
