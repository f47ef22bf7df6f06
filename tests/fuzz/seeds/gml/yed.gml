Creator	"yFiles"
graph [ node [ id 1 label "Jos&eacute;" ] node [ id 2 label "&#xFC;" ] edge [ source 1 target 2 graphics [ fill "#FF0000" ] ] ]
