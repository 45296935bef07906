-- ARGV: the holder.
release(ARGV[1])
return {}
