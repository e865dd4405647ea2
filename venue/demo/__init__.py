"""A test venue with fictional dealers who trade over FIX."""
