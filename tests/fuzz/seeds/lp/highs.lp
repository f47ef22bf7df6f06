\ File written by HiGHS .lp file handler
max
 obj: +3 a +2.5 b -1 c 
st
 one: +1 a +1 b <= +1
 somelo: +1 a +1 b +1 c >= +1
 someup: +1 a +1 b +1 c <= +2
 neg: -1 b -1 c >= -1
bounds
 a <= 1
 b <= 1
 c <= 1
bin
 a
 b
 c
gen
semi
end
