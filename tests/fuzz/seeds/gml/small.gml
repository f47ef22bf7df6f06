Creator "x"
graph [ # comment
  node [ id 0 label "Jos&#233;" ] node [ id 1 label "B&amp;" ]
  edge [ source 0 target 1 color "red" weight 2.5 graphics [ fill "#f00" ] ]
]
