autocmd BufNewFile,BufRead *.pf setfiletype powerful
