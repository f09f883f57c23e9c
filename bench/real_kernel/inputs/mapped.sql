-- Skewed look-ups and a scan, through a mapping of the database.
pragma mmap_size = 100000000;
with recursive n(i) as (select 1 union all select i + 1 from n where i < 6000)
select sum(length(note)) from n cross join t
where id = 1 + (i * 7919 % 43) * (i * 104729 % 41) * (i * 1299709 % 47);
select count(*) from t where id % 16 = 0;
