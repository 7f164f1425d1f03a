if exists('b:did_ftplugin')
  finish
endif
let b:did_ftplugin = 1

setlocal comments=:-- commentstring=--\ %s iskeyword+=? suffixesadd=.pf
let b:match_words = '\<if\>:\<elseif\>:\<else\>:\<fi\>'
let b:undo_ftplugin = 'setlocal comments< commentstring< iskeyword< suffixesadd< | unlet! b:match_words'
