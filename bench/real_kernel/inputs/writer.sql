-- Copies rows into a new database, indexes them, and rewrites some in a second transaction.
attach 'file:shop.db?mode=ro' as shop;
create table copy as select id, note from shop.t where id <= 25000;
create index by_ending on copy(substr(note, -6));
update copy set note = replace(note, '7', '8') where id % 40 = 0;
