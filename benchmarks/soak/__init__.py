"""Mixed jobs under random kills, and then an audit of every one."""
