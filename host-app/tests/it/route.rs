use host_app::route::Route;

#[test]
fn paths_name_pages() {
    for (path, route) in [
        ("/", Route::Bots),
        ("/index.html", Route::Bots),
        ("/bots/", Route::Bots),
        ("/bots/discord/", Route::Bot("discord".into())),
        ("/bots/a%20b%2Fc", Route::Bot("a b/c".into())),
        ("/bots/%ff%", Route::Bot("\u{fffd}%".into())),
        ("/bots/discord/more", Route::Unknown),
        ("/settings", Route::Settings),
        ("/sign-in", Route::SignIn),
        ("/botsy", Route::Unknown),
    ] {
        assert_eq!(Route::parse("/", path), route, "{path}");
    }
}

#[test]
fn a_host_in_a_folder_owns_only_that_folder() {
    assert_eq!(Route::parse("/app/", "/app"), Route::Bots);
    assert_eq!(Route::parse("/app/", "/app/settings"), Route::Settings);
    assert_eq!(Route::parse("/app/", "/appsettings"), Route::Unknown);
    assert_eq!(Route::parse("/app/", "/bots"), Route::Unknown);
}

#[test]
fn any_id_survives_its_address() {
    for id in ["mx-puppet", "a/b?c#d", "бот 100%"] {
        let route = Route::Bot(id.into());
        assert_eq!(Route::parse("/app/", &route.path("/app/")), route);
    }
}
