-- Names each rule that the output folder OUT breaks. DuckDB's string slices count code points from 1.
WITH
  documents AS (FROM 'OUT/documents/*.parquet'),
  tokens AS (
    SELECT *, lag(char_end, 1, 0) OVER (PARTITION BY doc_id ORDER BY sentence, token) AS after
    FROM 'OUT/tokens/*.parquet'),
  edits AS (FROM 'OUT/edits/*.parquet'),
  applied AS (
    SELECT *, lag(char_end, 1, 0) OVER (PARTITION BY doc_id ORDER BY filename, file_row_number) AS after
    FROM read_parquet('OUT/edits/*.parquet', filename = true, file_row_number = true) WHERE applied),
  spliced AS (
    SELECT doc_id, max(char_end) AS done,
      string_agg(substr(text, after + 1, char_start - after) || replacement, '' ORDER BY file_row_number) AS start
    FROM applied JOIN documents USING (doc_id) GROUP BY doc_id),
  ends AS (SELECT doc_id, max(char_end) AS done FROM tokens GROUP BY doc_id),
  gaps AS (
    SELECT substr(text, after + 1, char_start - after) AS gap FROM tokens JOIN documents USING (doc_id)
    UNION ALL SELECT substr(text, coalesce(done, 0) + 1) FROM documents LEFT JOIN ends USING (doc_id))
SELECT rule, n FROM (
  SELECT 'doc_id is unique' AS rule, count(*) - count(DISTINCT doc_id) AS n FROM documents
  UNION ALL SELECT 'offsets give the form', count(*) FROM tokens JOIN documents USING (doc_id)
    WHERE substr(text, char_start + 1, char_end - char_start) <> form
  UNION ALL SELECT 'offsets give the original', count(*) FROM edits JOIN documents USING (doc_id)
    WHERE substr(text, char_start + 1, char_end - char_start) <> original
  UNION ALL SELECT 'offsets give the reference original', count(*) FROM 'OUT/reference_edits/*.parquet' JOIN documents USING (doc_id)
    WHERE substr(text, char_start + 1, char_end - char_start) <> original
  UNION ALL SELECT 'offsets give the corrected form', count(*) FROM 'OUT/corrected_tokens/*.parquet' JOIN documents USING (doc_id)
    WHERE substr(corrected_text, char_start + 1, char_end - char_start) <> form
  UNION ALL SELECT 'sentences share their essay''s estimate', count(*) FROM documents
    JOIN (SELECT doc_id, sum(errors_estimated) AS total FROM 'OUT/sentences/*.parquet' GROUP BY doc_id) USING (doc_id)
    WHERE abs(total - list_sum(map_values(estimated_by_type))) > 0.001 * (1 + total)
  UNION ALL SELECT 'tokens are in order', count(*) FROM tokens WHERE char_start < after
  UNION ALL SELECT 'tokens leave out only white space', count(*) FROM gaps WHERE NOT regexp_full_match(gap, '[\s\v\x85\pZ]*')
  UNION ALL SELECT 'applied edits do not overlap', count(*) FROM applied WHERE char_start < after
  UNION ALL SELECT 'applied edits give the corrected text', count(*) FROM documents LEFT JOIN spliced USING (doc_id)
    WHERE coalesce(start, '') || substr(text, coalesce(done, 0) + 1) <> corrected_text
  UNION ALL SELECT 'records are documents plus rejects',
    regexp_extract(content, '"records": (\d+)', 1)::BIGINT - (SELECT count(*) FROM documents) - (SELECT count(*) FROM 'OUT/rejects/*.parquet')
    FROM read_text('OUT/manifest.json')
) WHERE n <> 0
