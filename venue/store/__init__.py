"""PostgreSQL: the journal, the register and the sessions. The only place with SQL."""
