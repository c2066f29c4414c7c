// OpenRefine leaves a # in an id unescaped, so the browser keeps the rest of the id from the server. Ask again with it.
if (location.hash) location.replace(location.pathname + location.search + "%23" + location.hash.slice(1));
