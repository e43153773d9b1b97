import pyexpat


def error(document, parser=None):
    try:
        (parser or pyexpat.ParserCreate(namespace_separator=" ")).Parse(document, True)
    except pyexpat.ExpatError as error:
        return f"{error.code} {error}"
    except (LookupError, ValueError) as error:
        return repr(error)


for document in (
    "", "<a", "<a>", "a b", "<a></b>", "<a/><b/>", "<a b='1' b='2'/>", "<a b=1/>", "<a>]]></a>", "<€/>",
    "<a>&b;</a>", "<a>&#0;</a>", "<a><![CDATA[", "<a><!-- -- --></a>", " <?xml version='1.0'?><a/>",
    "<?xml encoding='utf-8'?><a/>", "<p:a/>", "<a xmlns:p=''/>", "<a xmlns:xml='u'/>",
    "<a xmlns:p='u' xmlns:q='u' p:x='' q:x=''/>", "<!DOCTYPE a PUBLIC '{' ''><a/>",
    "<!DOCTYPE a [<!ENTITY e '&e;'>]><a>&e;</a>", "<!DOCTYPE a [<!ENTITY e '<b>'>]><a>&e;</a>",
    "<!DOCTYPE a [<!ENTITY e SYSTEM 'e'>]><a b='&e;'/>", "<!DOCTYPE a [<!ELEMENT a (b,c|d)>]><a/>",
    b"<a>\n\xff</a>", b"<a>\xc3", b"<?xml version='1.0' encoding='utf-16'?><a/>",
    b"<?xml version='1.0' encoding='nothing'?><a/>", b"<?xml version='1.0' encoding='cp037'?><a/>",
):
    print(error(document))

parser = pyexpat.ParserCreate()
print(error("<a/>", parser), error("<a/>", parser), pyexpat.ErrorString(parser.ErrorCode))
print(pyexpat.errors.codes[pyexpat.errors.XML_ERROR_SYNTAX], pyexpat.errors.messages[7], pyexpat.model.XML_CTYPE_SEQ)

# Nine million characters from a document of ten thousand.
entities = f"<!ENTITY a '{'x' * 10000}'><!ENTITY b '{'&a;' * 30}'><!ENTITY c '{'&b;' * 30}'>"
print(error(f"<!DOCTYPE r [{entities}]><r>&b;</r>"), error(f"<!DOCTYPE r [{entities}]><r>&c;</r>"))
