-- ARGV: the holder. A place that was kept for it goes too.
release(ARGV[1])
release('res:' .. ARGV[1])
return {}
