# Picks the pool that serves a request.
proc handle {request} {
    set path [dict get $request path]
    switch -glob -- $path {
        /static/* - *.png {return [dict create pool cdn ttl 3600]}
        /api/* {return [dict create pool api plan [plan [dict get $request customer]]]}
        default {return [dict create pool web]}
    }
}
