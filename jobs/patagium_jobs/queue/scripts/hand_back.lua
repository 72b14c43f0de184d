#!lua flags=allow-oom
-- Has claimed jobs wait again, in their old places in a lane. That is no fault, nor an attempt.

local lane = ARGV[1]
for at = 2, #ARGV do
  local job, piece = end_claim(ARGV[at])
  if job then
    move(job, 'queued', 'lane', lane)
    line_up(job, piece, job.created)
  end
end
