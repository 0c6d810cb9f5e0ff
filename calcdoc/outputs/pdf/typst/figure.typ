// One figure on a clear page of its own size.
#import "parts.typ": picture

#set page(width: auto, height: auto, margin: 0pt, fill: none)
#set text(font: "Calcdoc Serif")
#picture(json(bytes(sys.inputs.data)), 245mm, 245mm)
