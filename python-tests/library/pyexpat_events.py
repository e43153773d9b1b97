import pyexpat

HANDLERS = [name for name in dir(pyexpat.XMLParserType) if name.endswith("Handler") and name != "DefaultHandler"]


def show(document, separator=None, handlers=HANDLERS, external=None, **settings):
    parser = pyexpat.ParserCreate(namespace_separator=separator)

    def handler(name):
        def report(*arguments):
            print(f"{parser.CurrentLineNumber}:{parser.CurrentColumnNumber}:{parser.CurrentByteIndex}", name, *map(ascii, arguments))
            if name == "ExternalEntityRef" and external:
                parser.ExternalEntityParserCreate(arguments[0]).Parse(external[arguments[2]], True)
            return 1

        return report

    for name in handlers:
        setattr(parser, name, handler(name.replace("Handler", "")))
    for name, value in settings.items():
        setattr(parser, name, value)
    parser.SetParamEntityParsing(bool(external))
    parser.Parse(document, True)
    print()


show(b"""<?xml version="1.0" encoding="cp1252"?>\r\n<!DOCTYPE r PUBLIC " a  b" "r.dtd" [
<!ELEMENT r (a,(b|c+)?)*><!ELEMENT a (#PCDATA|b)*><!NOTATION n PUBLIC "n">
<!ATTLIST r k NMTOKENS " x  y" m (u|v) #FIXED 'u'>
<!ENTITY e "<b>&f;</b>"><!ENTITY f "&#233;"><!ENTITY u SYSTEM "u" NDATA n>
]><r t="&f;\t&lt;">\x80&e;&unknown;<![CDATA[<]]]><!--c--><?p d?></r>""")
show("<a xmlns='u' xmlns:p='v' p:x='1' y='2'><p:b xmlns=''/></a>".encode("utf-16"), " ", namespace_prefixes=True)
show("<a b='1'>x\n&amp;y<c/>z</a>", buffer_text=True, ordered_attributes=True)
show("<!DOCTYPE a [<!ENTITY e 'x'>]><a>&e;</a>", handlers=["DefaultHandler"])
show("<!DOCTYPE a SYSTEM 'dtd'><a>&x;</a>", external={
    "dtd": "<!ENTITY % t 'CDATA'><![INCLUDE[<!ATTLIST a z %t; '1'>]]><![IGNORE[ ! ]]><!ENTITY x SYSTEM 'x'>",
    "x": "<?xml encoding='utf-8'?>t<i/>",
})

texts = []
parser = pyexpat.ParserCreate()
parser.CharacterDataHandler = texts.append
for byte in "<a>é\r\n]]&#x20ac;</a>".encode():
    parser.Parse(bytes([byte]))
print(parser.Parse(b"", True), ascii("".join(texts)))
